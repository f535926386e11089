package proc_test

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/internal/testenv"
)

// run stops the script once it prints a line, so no test depends on timing.
func run(t *testing.T, script string, command proc.Command) proc.Usage {
	t.Helper()
	fake := testenv.NewFake(t, script)
	scratch, err := proc.NewScratch()
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	command.Args = fake.Command
	command.Stderr = func(io.Reader) {}
	command.Stdout = func(r io.Reader) {
		if bufio.NewScanner(r).Scan() {
			cancel()
		}
	}
	usage, err := scratch.Run(ctx, command)
	require.NoError(t, errors.Join(err, scratch.Close()))
	assert.Positive(t, fake.Started())
	assert.Empty(t, fake.Leftovers())
	return usage
}

func TestUnrulyProgramsAreStoppedWhole(t *testing.T) {
	const escape = `setsid sh -c 'trap "" TERM; echo $$ >>"$0"; echo ready; exec sleep 600' "$PIDS"`
	for name, script := range map[string]string{
		"hangs":                        `sleep 600 & echo $! >>"$PIDS"; echo ready; wait`,
		"ignores SIGTERM":              `trap '' TERM; echo ready; while :; do sleep 1; done`,
		"forks into a new session":     escape + ` & wait`,
		"orphans a new session":        `(` + escape + ` &); sleep 600`,
		"clears the child's variables": `env -i ` + escape + ` & wait`,
		"floods":                       `trap '' TERM; yes chatter >&2 & echo $! >>"$PIDS"; exec yes flood`,
		"litters":                      `mktemp; sleep 600`,
	} {
		t.Run(name, func(t *testing.T) {
			assert.True(t, run(t, script, proc.Command{Grace: 100 * time.Millisecond}).Stopped)
		})
	}
}

func TestADaemonThatKeepsForkingDoesNotOutliveAProgram(t *testing.T) {
	usage := run(t, `if [ "$1" = hop ]; then [ "$2" -eq 0 ] && exec sleep 600; setsid sh "$0" hop $(($2 - 1)) & exit; fi
		sh "$0" hop 5; exit 3`, proc.Command{})
	assert.Equal(t, "exit status 3", usage.Exit)
}

func TestAnOddlyNamedProgramIsStillMeasured(t *testing.T) {
	usage := run(t, `odd="$TMPDIR/awk) 1 (1)"; ln -s "$(command -v awk)" "$odd"
		setsid "$odd" 'BEGIN { s = "x"; for (i = 0; i < 27; i++) s = s s; system("sleep 60") }' &
		echo $! >>"$PIDS"; wait`,
		proc.Command{Memory: 32 << 20})
	assert.True(t, usage.OutOfMemory)
}

func TestOurOwnMemoryIsNotChargedToAProgram(t *testing.T) {
	ballast := bytes.Repeat([]byte{1}, 64<<20)
	for _, script := range []string{"true", "sleep 0.05"} {
		assert.Less(t, run(t, script, proc.Command{}).PeakMemory, int64(len(ballast)/4))
	}
	runtime.KeepAlive(ballast)
}

func TestOnlyAKillByTheKernelCountsAsLackOfMemory(t *testing.T) {
	assert.False(t, run(t, "kill -9 $$", proc.Command{}).OutOfMemory)
	proc.PretendMemoryKills(t)
	assert.True(t, run(t, "kill -9 $$", proc.Command{}).OutOfMemory)
	assert.True(t, run(t, "sh -c 'kill -9 $$'; exit $?", proc.Command{}).OutOfMemory, "behind a wrapper")
	assert.False(t, run(t, "exit 1", proc.Command{}).OutOfMemory)
}
