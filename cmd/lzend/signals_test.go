//go:build linux

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/testenv"
)

// catchCtrlC keeps the processes of a test from inheriting that it is ignored, as in the background of a script.
func catchCtrlC(t *testing.T) {
	t.Helper()
	if ossignal.Ignored(os.Interrupt) {
		ossignal.Notify(make(chan os.Signal, 1), os.Interrupt)
	}
}

func eventually(t *testing.T, condition func() bool) {
	t.Helper()
	require.Eventually(t, condition, time.Minute, 20*time.Millisecond)
}

func commandLine(fake *testenv.Fake) string {
	return "sh " + safe.ShellWord(fake.Command[1]) + " {instance}"
}

func TestSignalsLeaveNothingBehind(t *testing.T) {
	catchCtrlC(t)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGXCPU,
		syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			if signal == syscall.SIGHUP && ossignal.Ignored(signal) {
				t.Skip("running under nohup")
			}
			fake := testenv.NewFake(t, `trap '' TERM; sleep 600 & echo $! >>"$PIDS"; wait`)
			var output bytes.Buffer
			command := lzendIn("", "solve", "--text", "aacbbbbaababbabbba", "--solver-cmd", commandLine(fake),
				"--grace", "50ms")
			command.Stdout = &output
			require.NoError(t, command.Start())
			eventually(t, func() bool { return fake.Started() == 2 })
			require.NoError(t, command.Process.Signal(signal))
			require.Error(t, command.Wait())
			if signal != syscall.SIGKILL {
				assert.Equal(t, int(exitUnproven), command.ProcessState.ExitCode())
				assert.Contains(t, output.String(), "feasible: 12 phrases")
				assert.Contains(t, output.String(), "stopped by a signal")
				assert.Empty(t, fake.Leftovers())
			}
			eventually(t, func() bool { return len(fake.Leftovers()) == 0 })
		})
	}
}

// startStubborn returns once a solver runs that notes each SIGTERM, and ends when told to.
func startStubborn(
	t *testing.T, output *bytes.Buffer, flags ...string,
) (command *exec.Cmd, fake *testenv.Fake, release func()) {
	t.Helper()
	catchCtrlC(t)
	fake = testenv.NewFake(t,
		`trap 'echo $$ >>"$PIDS"' TERM; echo $$ >>"$PIDS"; until [ -e "$0.done" ]; do sleep 0.02; done`)
	command = lzendIn("",
		append(flags, "--text", "aacbbbbaababbabbba", "--solver-cmd", commandLine(fake), "--grace", "1h")...)
	command.Stdout = output
	require.NoError(t, command.Start())
	eventually(t, func() bool { return fake.Started() == 2 })
	return command, fake, func() { require.NoError(t, os.WriteFile(fake.Command[1]+".done", nil, 0o600)) }
}

func TestFurtherSignalsDoNotLoseTheResult(t *testing.T) {
	for _, flags := range [][]string{{"solve", "--json"}, {"solve", "--json", "--lines"}} {
		var output bytes.Buffer
		command, fake, release := startStubborn(t, &output, flags...)
		require.NoError(t, command.Process.Signal(syscall.SIGTERM))
		eventually(t, func() bool { return fake.Started() == 3 })
		for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGINT} {
			require.NoError(t, command.Process.Signal(signal))
		}
		release()
		require.Error(t, command.Wait())
		assert.Equal(t, int(exitUnproven), command.ProcessState.ExitCode())
		assert.Contains(t, output.String(), `"stopped_by":"signal"`)
	}
}

func TestASecondCtrlCKills(t *testing.T) {
	var output bytes.Buffer
	command, fake, _ := startStubborn(t, &output, "solve")
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	eventually(t, func() bool { return command.Process.Signal(syscall.SIGINT) != nil })
	require.Error(t, <-ended)
	assert.Empty(t, output.String())
	eventually(t, func() bool { return len(fake.Leftovers()) == 0 })
}

const campaignSize = 6

func writeInstancesIn(t *testing.T, dir string) {
	t.Helper()
	for i := range campaignSize {
		mustRun(t, lzendIn(dir, "encode", "--text", strings.Repeat("ab", i+1), "-o",
			fmt.Sprintf("$(odd) '%d'.wcnf.gz", i)))
	}
}

func recordsIn(t *testing.T, results string) int {
	t.Helper()
	records, err := os.ReadDir(filepath.Join(results, "runs"))
	require.NoError(t, err)
	return len(records)
}

func TestAKilledCampaignResumes(t *testing.T) {
	dir := t.TempDir()
	writeInstancesIn(t, dir)
	fake := testenv.NewFake(t, `[ "$(wc -l <"$PIDS")" -eq 4 ] && exec sleep 600; exec lzend maxsat "$1"`)
	args := []string{"bench", ".", "--solver-cmd", commandLine(fake), "--jobs", "1", "-o", "results"}
	first := lzendIn(dir, args...)
	require.NoError(t, first.Start())
	eventually(t, func() bool { return fake.Started() == 4 })
	require.NoError(t, first.Process.Kill())
	require.Error(t, first.Wait())
	assert.Equal(t, 3, recordsIn(t, filepath.Join(dir, "results")))

	assert.Contains(t, mustRun(t, lzendIn(dir, args...)), "6 solved by every solver")
	assert.Equal(t, campaignSize, recordsIn(t, filepath.Join(dir, "results")))
	assert.Equal(t, campaignSize+1, fake.Started(), "only the run in flight is repeated")
	eventually(t, func() bool { return len(fake.Leftovers()) == 0 })
}

// A scheduler that suspends a job stops all its processes, while the clock goes on.
func TestASuspendedRunIsMadeAgain(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, lzendIn(dir, "encode", "--text", "abab", "-o", "a.wcnf"))
	fake := testenv.NewFake(t, `[ "$(wc -l <"$PIDS")" -eq 1 ] && { kill -STOP $PPID; sleep 1.5; kill -CONT $PPID; }
		exec lzend maxsat "$1"`)
	output := mustRun(t, lzendIn(dir, "bench", "a.wcnf", "--solver-cmd", commandLine(fake), "-o", "results"))
	assert.Regexp(t, `(?s)was suspended.*optimal in`, output)
	assert.Equal(t, 2, fake.Started())
}

func TestSolversThatRunTogetherHaveProcessorsOfTheirOwn(t *testing.T) {
	if runtime.NumCPU() < 2 {
		t.Skip("there is only one processor")
	}
	dir := t.TempDir()
	writeInstancesIn(t, dir)
	fake := testenv.NewFake(t, `grep Cpus_allowed_list /proc/self/status >>"$0.cpus"; exec lzend maxsat "$1"`)
	mustRun(t, lzendIn(dir, "bench", ".", "--solver-cmd", commandLine(fake), "--jobs", "2", "-o", "results"))
	lists := slices.Compact(slices.Sorted(strings.Lines(testenv.Contents(t, fake.Command[1]+".cpus"))))
	assert.Len(t, lists, 2)
}
