//go:build linux

package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/safe"
	"github.com/lzend/lzend/internal/testenv"
)

func eventually(t *testing.T, condition func() bool) {
	t.Helper()
	require.Eventually(t, condition, time.Minute, 20*time.Millisecond)
}

func commandLine(fake *testenv.Fake) string {
	return "sh " + safe.ShellWord(fake.Command[1]) + " {instance}"
}

func TestSignalsLeaveNothingBehind(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			fake := testenv.NewFake(t, `trap '' TERM; sleep 600 & echo $! >>"$PIDS"; wait`)
			var output bytes.Buffer
			command := lzendIn("", "solve", "--text", "aacbbbbaababbabbba", "--solver-cmd", commandLine(fake), "--grace", "50ms")
			command.Stdout = &output
			require.NoError(t, command.Start())
			eventually(t, func() bool { return fake.Started() == 2 })
			require.NoError(t, command.Process.Signal(signal))
			require.Error(t, command.Wait())
			if signal != syscall.SIGKILL {
				assert.Equal(t, int(exitUnproven), command.ProcessState.ExitCode())
				assert.Contains(t, output.String(), "feasible: 12 phrases")
				assert.Empty(t, fake.Leftovers())
			}
			eventually(t, func() bool { return len(fake.Leftovers()) == 0 })
		})
	}
}

const campaignSize = 6

func writeInstancesIn(t *testing.T, dir string) {
	t.Helper()
	for i := range campaignSize {
		mustRun(t, lzendIn(dir, "encode", "--text", strings.Repeat("ab", i+1), "-o", fmt.Sprintf("$(odd) '%d'.wcnf.gz", i)))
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
