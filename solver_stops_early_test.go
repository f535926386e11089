package lzend_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
)

func solveBy(t *testing.T, text *parsing.Text, commandLine string) *lzend.Result {
	t.Helper()
	entry, err := runners.ParseCommand(commandLine)
	require.NoError(t, err)
	solver, err := entry.Solver()
	testenv.Need(t, entry.Name, err)
	result, err := lzend.Solve(t.Context(), text,
		lzend.Options{Solvers: []runners.Solver{solver}, Timeout: 2 * time.Minute})
	require.NoError(t, err)
	return result
}

func TestAGapOptionProvesNothing(t *testing.T) {
	book, err := os.ReadFile(testenv.Shared(t, "corpus/book1"))
	require.NoError(t, err)
	for _, gap := range []string{"-rgap=0.06", "-agap=5"} {
		result := solveBy(t, testenv.Text(t, string(book[:800])), "toulbar2 {instance} -s "+gap)
		assert.Equal(t, lzend.Feasible, result.Status)
		assert.LessOrEqual(t, result.LowerBound, 478)
	}
}

func TestAProgressLineNeverClosesTheInterval(t *testing.T) {
	solver := fakeSolver(t, "hasty", says("c Bounds : [3;*]", "o 3", "s SATISFIABLE", "v 1110"))
	result, err := lzend.Solve(t.Context(), testenv.Text(t, "abab"), lzend.Options{Solvers: []runners.Solver{solver}})
	require.NoError(t, err)
	assert.Equal(t, lzend.BoundsProof, result.Proof, "the proof is lzend's own")

	result, err = lzend.Solve(t.Context(), testenv.Text(t, example), lzend.Options{Solvers: []runners.Solver{
		fakeSolver(t, "hasty", says("c Bounds : [11;*]", "o 12", "s SATISFIABLE", "v "+twelveModel)),
	}})
	require.NoError(t, err)
	assert.Equal(t, []int{11, 12}, []int{result.LowerBound, result.Size})
	assert.Equal(t, lzend.SolverStop, result.StoppedBy)
}

func TestASolverThatStopsAtItsOwnLimitKeepsItsBound(t *testing.T) {
	text := generate(t, families.Random, 600)
	floor, err := lzend.Greedy(t.Context(), text, parsing.End)
	require.NoError(t, err)
	// Only some solvers get beyond lzend's own bound, and print that.
	for command, raises := range map[string]bool{
		"clasp --opt-strategy=usc --solve-limit=3000": true, "z3 -v:1 -wcnf -model rlimit=3000000": true,
		"toulbar2 {instance} -s -bt=10": false,
	} {
		name := strings.Fields(command)[0]
		t.Run(name, func(t *testing.T) {
			result := solveBy(t, text, command)
			assert.Equal(t, lzend.Feasible, result.Status)
			assert.Equal(t, lzend.SolverStop, result.StoppedBy)
			assert.Equal(t, raises, result.LowerBound > floor.LowerBound)
			assert.Equal(t, raises, result.LowerBoundBy == name)
		})
	}
}

func TestAPythonSolversBoundsDoNotDieInItsBuffer(t *testing.T) {
	_, err := exec.LookPath("python3")
	testenv.Need(t, "python3", err)
	t.Setenv("PYTHONUNBUFFERED", "")
	require.NoError(t, os.Unsetenv("PYTHONUNBUFFERED"))
	script := filepath.Join(t.TempDir(), "slow.py")
	require.NoError(t,
		os.WriteFile(script, []byte("import time\nprint('c cost: 11; core sz: 2')\ntime.sleep(600)\n"), 0o600))
	solver, err := runners.Entry{Name: "slow", Command: []string{"python3", script}}.Solver()
	require.NoError(t, err)
	result, err := lzend.Solve(t.Context(), testenv.Text(t, example),
		lzend.Options{Solvers: []runners.Solver{solver}, AtMost: new(10), Timeout: time.Minute})
	require.NoError(t, err)
	assert.Equal(t, lzend.No, result.Verdict)
}
