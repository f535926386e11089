package runners_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

// either is "1 or 2", each at a cost.
type either struct{}

func (either) Size() wcnf.Size {
	return wcnf.Size{Variables: 2, Hard: 1, Soft: 2, Literals: 4, SoftWeight: 5}
}

func (either) Emit(sink wcnf.Sink) error {
	sink.Hard([]wcnf.Lit{1, 2})
	sink.Soft(2, []wcnf.Lit{-1})
	sink.Soft(3, []wcnf.Lit{-2})
	return sink.Err()
}

// runFake stops the script once it announces a lower bound, so no test depends on timing.
func runFake(t *testing.T, script string, job runners.Job) runners.Run {
	t.Helper()
	fake := testenv.NewFake(t, "ready() { echo 'c Bounds : [1;*]'; }\n"+script)
	solver, err := runners.Entry{Name: "fake", Command: append(fake.Command, "{timeout}")}.Solver()
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	job.Formula, job.OnLowerBound = either{}, func(int64) { cancel() }
	run, err := solver.Solve(ctx, job)
	require.NoError(t, err)
	assert.Positive(t, fake.Started())
	assert.Empty(t, fake.Leftovers())
	return run
}

func TestUnrulySolversAreStoppedWhole(t *testing.T) {
	const escape = `setsid sh -c 'trap "" TERM; echo $$ >>"$0"; echo "c Bounds : [1;*]"; exec sleep 600' "$PIDS"`
	for name, script := range map[string]string{
		"hangs":                        `sleep 600 & echo $! >>"$PIDS"; ready; wait`,
		"ignores SIGTERM":              `trap '' TERM; ready; while :; do sleep 1; done`,
		"forks into a new session":     escape + ` & wait`,
		"orphans a new session":        `(` + escape + ` &); sleep 600`,
		"clears the child's variables": `env -i ` + escape + ` & wait`,
		"floods":                       `trap '' TERM; yes 'v 1 0 chatter' >&2 & echo $! >>"$PIDS"; ready; exec yes 'c flood'`,
		"litters":                      `mktemp; ready; sleep 600`,
	} {
		t.Run(name, func(t *testing.T) {
			run := runFake(t, script, runners.Job{Grace: 100 * time.Millisecond})
			assert.True(t, run.Stopped)
			assert.Nil(t, run.Model)
		})
	}
}

func TestADaemonDoesNotOutliveAFinishedSolver(t *testing.T) {
	run := runFake(t, `setsid sleep 600 & echo $! >>"$PIDS"; printf 'o 2\ns OPTIMUM FOUND\nv 10\n'; exit 3`, runners.Job{})
	assert.False(t, run.Stopped)
	assert.Equal(t, wcnf.Optimum, run.Claim)
}

func TestAnAnytimeSolverBehindAWrapperGetsItsGrace(t *testing.T) {
	run := runFake(t, `(trap 'sleep 0.2; printf "o 3\ns SATISFIABLE\nv 01\n"; exit' TERM; ready; while :; do sleep 0.05; done); :`,
		runners.Job{Grace: time.Minute})
	assert.True(t, run.Stopped)
	assert.Equal(t, []bool{false, false, true}, run.Model)
}

func TestLimits(t *testing.T) {
	run := runFake(t, `awk 'BEGIN { s = "x"; for (i = 0; i < 27; i++) s = s s; system("sleep 600") }' & echo $! >>"$PIDS"; wait`,
		runners.Job{Memory: 32 << 20})
	assert.True(t, run.OutOfMemory)
	assert.Greater(t, run.PeakMemory, int64(32<<20))

	run = runFake(t, `echo "o $2"; sleep 600`, runners.Job{Timeout: 900 * time.Millisecond})
	assert.True(t, run.Stopped)
	assert.Equal(t, int64(1), run.Cost, "the time limit in whole seconds")
}

func TestAnOddlyNamedSolverIsStillMeasured(t *testing.T) {
	run := runFake(t, `odd="$TMPDIR/awk) 1 (1)"; ln -s "$(command -v awk)" "$odd"
		setsid "$odd" 'BEGIN { s = "x"; for (i = 0; i < 27; i++) s = s s; system("sleep 600") }' & echo $! >>"$PIDS"; wait`,
		runners.Job{Memory: 32 << 20, Timeout: time.Minute})
	assert.True(t, run.OutOfMemory)
}

func TestOurOwnMemoryIsNotChargedToASolver(t *testing.T) {
	ballast := bytes.Repeat([]byte{1}, 64<<20)
	for _, script := range []string{"echo v 10", "sleep 0.05; echo v 10"} {
		assert.Less(t, runFake(t, script, runners.Job{}).PeakMemory, int64(len(ballast)/4))
	}
}

func TestADaemonThatKeepsForkingDoesNotOutliveASolver(t *testing.T) {
	run := runFake(t, `if [ "$1" = hop ]; then [ "$2" -eq 0 ] && exec sleep 600; setsid sh "$0" hop $(($2 - 1)) & exit; fi
		sh "$0" hop 5; echo v 10`, runners.Job{})
	assert.NotNil(t, run.Model)
}

func TestACrashShowsItsStandardErrorAndKeepsItsFiles(t *testing.T) {
	keep := filepath.Join(t.TempDir(), "kept 'é'")
	run := runFake(t, `echo c hello; seq 5000 >&2; echo last words >&2; kill -s SEGV $$`, runners.Job{Keep: keep})
	assert.Contains(t, run.Advice, "segmentation fault")
	assert.Contains(t, run.Advice, "5000\n    last words")
	log, err := os.ReadFile(filepath.Join(keep, "fake.out"))
	require.NoError(t, err)
	assert.Equal(t, "c hello\n", string(log))
	assert.FileExists(t, filepath.Join(keep, "fake.wcnf"))
	assert.FileExists(t, filepath.Join(keep, "fake.err"))
}

func TestAnUnstatedDialectIsTriedBothWays(t *testing.T) {
	run := runFake(t, `grep -q '^h' "$1" && echo v 10`, runners.Job{})
	assert.Equal(t, []bool{false, true, false}, run.Model)
}

func ExampleBuiltin() {
	run, _ := runners.Builtin().Solve(context.Background(), runners.Job{Formula: either{}})
	cost, err := run.Check(either{})
	fmt.Println(run.Model[1:], cost, err)
	// Output: [true false] 2 <nil>
}
