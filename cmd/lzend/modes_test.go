//go:build linux

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
)

// This file holds every mode of searching against every event that can end or hinder it.

// mode is a command that does not end by itself, in a folder with the files hard, easy and rows. It prints JSON.
type mode struct {
	name, command string
	input         string // The command reads this file,
	saved         string // and saves one that this pattern matches.
	verify        string // These arguments of verify come before a file of results.
	verifySaved   string
	stopped       exitStatus
	// With so little memory, it says that.
	memory, onMemory string
}

const stoppedByMemory = `"stopped_by":"memory"`

func rowsMode(name, flags, verify string) mode {
	return mode{
		name: name, command: "solve hard " + flags, input: "hard", saved: "proofs/*/result.json", verify: verify,
		verifySaved: "hard", stopped: exitUnproven, memory: "12400K", onMemory: stoppedByMemory,
	}
}

var modes = []mode{
	{"plain", "solve hard -o saved", "hard", "saved", "hard", "hard", exitUnproven, "12400K", stoppedByMemory},
	{"optima", "solve easy --optima 1000000 -o saved", "easy", "saved", "easy", "easy",
		exitUnproven, "20M", stoppedByMemory},
	rowsMode("each", "--each", ""),
	rowsMode("lines", "--lines", ""),
	rowsMode("prefixes", "--prefixes 2000,3000", "hard"),
	rowsMode("changes", "--changes reverse", "hard"),
	{"hunt", "hunt z_e/z_end --from rows -o saved", "rows", "saved", "", "", 0, "13M", "needs about"},
}

// trial is a mode in a folder of its own.
type trial struct {
	*testing.T
	mode
	dir            string
	process        *exec.Cmd
	output, errors bytes.Buffer
}

func newTrial(t *testing.T, m mode) *trial {
	t.Helper()
	dir := t.TempDir()
	mustRun(t, shellIn(dir, "lzend gen random 3000 -o hard && lzend solve --lines --text abab --json >rows"))
	testenv.File(t, dir, "easy", testenv.Contents(t, testenv.Root(), "LICENSE"))
	return &trial{T: t, mode: m, dir: dir}
}

// start takes what the shell does first, and further flags.
func (t *trial) start(before, flags string) {
	t.output.Reset()
	t.process = shellIn(t.dir, before+" exec lzend "+t.command+" --json --jobs 1 --certificate proofs "+flags)
	t.process.Stdout = &t.output
	t.process.Stderr = &t.errors
	require.NoError(t, t.process.Start())
	t.Cleanup(func() { _ = t.process.Process.Kill() })
}

func (t *trial) wait() exitStatus {
	_ = t.process.Wait()
	assert.NotContains(t, t.errors.String(), "goroutine")
	return exitStatus(t.process.ProcessState.ExitCode())
}

func (t *trial) run(before, flags string) exitStatus {
	t.start(before, flags)
	return t.wait()
}

func (t *trial) signal(signal syscall.Signal) exitStatus {
	require.NoError(t, t.process.Process.Signal(signal))
	return t.wait()
}

func (t *trial) matches(pattern string) []string {
	paths, err := filepath.Glob(filepath.Join(t.dir, pattern))
	require.NoError(t, err)
	return paths
}

func (t *trial) requireCertifiedOutput() {
	testenv.File(t, t.dir, "output", t.output.String())
	mustRun(t.T, shellIn(t.dir, "lzend verify --certificate proofs "+t.verify+" output"))
}

func (t *trial) requireNoScratch() {
	assert.Empty(t, append(t.matches(".lzend-*"), t.matches("proofs/.l*")...))
	assert.Empty(t, t.matches("proofs/*/.*"))
}

// worth says how good the saved results are. More is better.
func (t *trial) worth() (worth []float64) {
	for _, path := range t.matches(t.saved) {
		rows := strings.Split(strings.TrimSpace(testenv.Contents(t, path)), "\n")
		last, err := lzend.ReadResult(strings.NewReader(rows[len(rows)-1]))
		require.NoError(t, err)
		if len(rows) > 1 {
			return []float64{float64(last.Greedy) / float64(last.Size)}
		}
		worth = append(worth, float64(last.LowerBound), -float64(last.Size), float64(len(last.Optima)))
	}
	return worth
}

var events = map[string]func(*trial){
	"time limit": func(t *trial) {
		assert.Equal(t, t.stopped, t.run("", "--timeout 50ms"), t.errors.String())
		t.requireCertifiedOutput()
		t.requireNoScratch()
	},
	"memory limit": func(t *trial) {
		assert.NotZero(t, t.run("", "--timeout 30s --memory "+t.memory))
		assert.Contains(t, t.output.String()+t.errors.String(), t.onMemory)
		t.requireNoScratch()
	},
	"SIGTERM": func(t *trial) {
		t.start("", "")
		eventually(t.T, func() bool {
			return len(t.matches("proofs/.lock"))+len(t.matches("proofs/*/*")) > 0 ||
				len(t.matches("proofs/*/.lock")) > 0
		})
		assert.Equal(t, t.stopped, t.signal(syscall.SIGTERM), t.errors.String())
		t.requireCertifiedOutput()
		assert.NotEmpty(t, t.matches(t.saved))
		t.requireNoScratch()
	},
	"kill -9": func(t *trial) {
		t.start("", "")
		eventually(t.T, func() bool { return len(t.matches(t.saved)) > 0 })
		assert.Negative(t, t.signal(syscall.SIGKILL))
		mustRun(t.T, shellIn(t.dir, "lzend verify "+t.verifySaved+" "+t.saved))
		assert.Equal(t, t.stopped, t.run("", "--timeout 1ns"), "nothing that it has left is in the way")
	},
	"full disk": func(t *trial) {
		assert.Equal(t, exitFailure, t.run("ulimit -f 0;", "--timeout 50ms"))
		assert.Contains(t, t.errors.String(), "cannot write")
		assert.Contains(t, t.output.String(), `"phrases":[{`)
		assert.NotContains(t, t.output.String(), `"error"`)
		t.requireNoScratch()
	},
	"blocked input": func(t *trial) {
		path := filepath.Join(t.dir, t.input)
		require.NoError(t, os.Remove(path))
		require.NoError(t, syscall.Mkfifo(path, 0o600))
		t.start("", "")
		silent, err := os.OpenFile(path, os.O_WRONLY, 0) // This waits for the command to open it.
		require.NoError(t, err)
		defer silent.Close()
		assert.Positive(t, t.signal(syscall.SIGTERM))
		assert.Contains(t, t.errors.String(), "interrupted")
		assert.Empty(t, t.output.String())
	},
	"repeated command": func(t *trial) {
		assert.Contains(t, []exitStatus{0, t.stopped}, t.run("", "--timeout 200ms"))
		before := t.worth()
		require.NotEmpty(t, before)
		assert.Equal(t, t.stopped, t.run("", "--timeout 1ns"), t.errors.String())
		after := t.worth()
		require.Len(t, after, len(before))
		for i := range before {
			assert.GreaterOrEqual(t, after[i], before[i])
		}
	},
}

func TestEveryModeOutlastsEveryEvent(t *testing.T) {
	for _, m := range modes {
		for name, event := range events {
			t.Run(m.name+"/"+name, func(t *testing.T) {
				t.Parallel()
				event(newTrial(t, m))
			})
		}
	}
}
