//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/testenv"
)

func shellIn(dir, script string) *exec.Cmd {
	command := lzendIn(dir)
	command.Path = "/bin/sh"
	command.Args = []string{"sh", "-c", script}
	return command
}

func closedPipe(t *testing.T) *os.File {
	t.Helper()
	reader, writer, err := os.Pipe()
	require.NoError(t, err)
	require.NoError(t, reader.Close())
	t.Cleanup(func() { _ = writer.Close() })
	return writer
}

func readResultIn(t *testing.T, dir string) *lzend.Result {
	t.Helper()
	result, err := lzend.ReadResult(strings.NewReader(testenv.Contents(t, dir, "result.json")))
	require.NoError(t, err)
	return result
}

func TestALogThatIsGoneEndsNoSearch(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, lzendIn(dir, "gen", "random", "3000", "-o", "text"))
	// The note about the file to resume comes before the search.
	command := lzendIn(dir, "solve", "text", "--progress", "--gap", "12", "--resume", "result.json", "-o",
		"result.json")
	command.Stdout = closedPipe(t)
	command.Stderr = command.Stdout
	require.ErrorContains(t, command.Run(), "broken pipe")
	assert.Equal(t, lzend.GapStop, readResultIn(t, dir).StoppedBy)
}

func TestRowsThatNobodyReadsLeaveNoScratchFolder(t *testing.T) {
	need(t, "clasp")
	dir := t.TempDir()
	scratch := t.TempDir()
	mustRun(t, lzendIn(dir, "gen", "all", "12", "-o", "lines"))
	for range 10 {
		command := lzendIn(dir, "solve", "lines", "--lines", "--solver", "clasp", "--jobs", "4")
		command.Env = append(command.Env, "TMPDIR="+scratch)
		command.Stdout = closedPipe(t)
		require.ErrorContains(t, command.Run(), "broken pipe")
		require.Empty(t, testenv.Names(t, scratch))
	}
}

func TestAnIgnoredCtrlCStaysIgnored(t *testing.T) {
	fake := testenv.NewFake(t, `echo $$ >>"$PIDS"; sleep 600`)
	command := shellIn("", "trap '' INT; exec lzend solve --text aacbbbbaababbabbba --grace 50ms --solver-cmd "+
		safe.ShellWord(commandLine(fake)))
	require.NoError(t, command.Start())
	eventually(t, func() bool { return fake.Started() > 0 })
	status := testenv.Contents(t, "/proc", fmt.Sprint(command.Process.Pid), "status")
	require.NoError(t, command.Process.Signal(syscall.SIGTERM))
	require.Error(t, command.Wait())
	assert.Regexp(t, `SigIgn:\s+\w+[2367]\n`, status, "the second bit is that of SIGINT")
}

func TestResultsGoToStreamsUnderTheirNames(t *testing.T) {
	dir := t.TempDir()
	mustRun(t, shellIn(dir, "lzend solve --text abab -o /dev/stdout | cat >result.json"))
	assert.Equal(t, 3, readResultIn(t, dir).Size)
	mustRun(t, shellIn(dir, "echo earlier >log; lzend solve --text abab -o /dev/stderr 2>>log"))
	assert.Equal(t, "earlier\n"+testenv.Contents(t, dir, "result.json"), testenv.Contents(t, dir, "log"))
}
