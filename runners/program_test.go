package runners_test

import (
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
	job.Formula = either{}
	job.OnLowerBound = func(int64) { cancel() }
	run, err := solver.Solve(ctx, job)
	require.NoError(t, err)
	assert.Positive(t, fake.Started())
	assert.Empty(t, fake.Leftovers())
	return run
}

func TestADaemonDoesNotOutliveAFinishedSolver(t *testing.T) {
	run := runFake(t, `setsid sleep 600 & echo $! >>"$PIDS"; printf 'o 2\ns OPTIMUM FOUND\nv 10\n'; exit 3`,
		runners.Job{})
	assert.False(t, run.Stopped)
	assert.Equal(t, wcnf.Optimum, run.Claim)
}

func TestAnAnytimeSolverBehindAWrapperGetsItsGrace(t *testing.T) {
	run := runFake(t,
		`(trap 'sleep 0.2; printf "o 3\ns SATISFIABLE\nv 01\n"; exit' TERM; ready; while :; do sleep 0.05; done); :`,
		runners.Job{Grace: time.Minute})
	assert.True(t, run.Stopped)
	assert.Equal(t, []bool{false, false, true}, run.Model)
}

func TestLimits(t *testing.T) {
	run := runFake(t,
		`awk 'BEGIN { s = "x"; for (i = 0; i < 27; i++) s = s s; system("sleep 600") }' & echo $! >>"$PIDS"; wait`,
		runners.Job{Memory: 32 << 20})
	assert.True(t, run.OutOfMemory)
	assert.Greater(t, run.PeakMemory, int64(32<<20))

	run = runFake(t, `echo "o $2"; sleep 600`, runners.Job{Timeout: 900 * time.Millisecond})
	assert.True(t, run.Stopped)
	assert.Equal(t, int64(1), run.Cost, "the time limit in whole seconds")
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
	run = runFake(t, `grep -q '^h' "$1" && echo v 10 || printf 'o 0\ns OPTIMUM FOUND\nv 00\n'`, runners.Job{})
	assert.Equal(t, []bool{false, true, false}, run.Model, "after a model that breaks a hard clause")
}

func TestToulbar2sBoundWithinAGapIsNoFailure(t *testing.T) {
	for _, start := range []string{"(3,0.0)-guaranteed", "(3,0.0)-Guaranteed", "Guaranteed"} {
		assert.True(t, runFake(t, "echo '"+start+" primal bound: 3 in 0 backtracks'", runners.Job{}).GaveUp, start)
	}
}

func ExampleBuiltin() {
	run, _ := runners.Builtin().Solve(context.Background(), runners.Job{Formula: either{}})
	cost, err := run.Check(either{})
	fmt.Println(run.Model[1:], cost, err)
	// Output: [true false] 2 <nil>
}

func TestAFlagIsAddedOnlyIfTheProgramKnowsIt(t *testing.T) {
	for help, want := range map[string][]string{"-no-par Do not run SCIP": {"-no-par", "-m"}, "-no-parts": {"-m"}} {
		path := filepath.Join(t.TempDir(), "solver")
		require.NoError(t, os.WriteFile(path, []byte("#!/bin/sh\necho ' "+help+"' >&2\n"), 0o700))
		entry := runners.Entry{Command: []string{"solver", "-m"}, IfKnown: []string{"-no-par"}}
		assert.Equal(t, want, entry.CommandFor(path)[1:])
	}
}
