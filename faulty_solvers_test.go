package lzend_test

import (
	"context"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/runners"
)

// Models of the example's compact instance, which has no further variables.
const (
	twelveModel    = "111111011101101000"
	singletonModel = "111111111111111111"
)

func fakeSolver(t *testing.T, name, script string) runners.Solver {
	t.Helper()
	fake := testenv.NewFake(t, script)
	t.Cleanup(func() { assert.Empty(t, fake.Leftovers()) })
	solver, err := runners.Entry{Name: name, Command: fake.Command}.Solver()
	require.NoError(t, err)
	return solver
}

func says(lines ...string) string { return "echo '" + strings.Join(lines, "\n") + "'\n" }

func TestLiesAreTheSolversFault(t *testing.T) {
	for script, reason := range map[string]string{
		says("s UNSATISFIABLE"):                                "reported UNSATISFIABLE",
		says("s OPTIMUM FOUND", "o 11"):                        "reported an optimum but printed no model",
		says("s OPTIMUM FOUND", "o 1", "v 100000000000000000"): "printed an invalid model",
		says("s OPTIMUM FOUND", "o 11", "v 1111"):              "printed no model that is complete",
		says("s OPTIMUM FOUND", "o 11", "v "+twelveModel):      "reported the cost 11, but its model costs 12",
		says("s OPTIMUM FOUND", "o 18", "v "+singletonModel):   "is wrong: it reported that the optimum is at least 18",
		says("s OPTIMUM FOUND", "o 12", "v "+
			twelveModel): "is wrong: it reported that the optimum is at least 12, but a verified parsing has 11",
		says("c Bounds : [12;*]", "o 12", "v "+twelveModel): "is wrong",
		"echo out of luck >&2; exit 30":                     "printed no model; it ended with exit status 30",
	} {
		_, err := lzend.Solve(t.Context(), testenv.Text(t, example),
			lzend.Options{Solvers: []runners.Solver{fakeSolver(t, "liar", script)}})
		require.ErrorContains(t, err, "liar "+reason)
	}
}

func TestAnExitStatusProvesNothing(t *testing.T) {
	solver := fakeSolver(t, "modest", says("o 12", "s SATISFIABLE", "v "+twelveModel)+"exit 30")
	result, err := lzend.Solve(t.Context(), testenv.Text(t, example), lzend.Options{Solvers: []runners.Solver{solver}})
	require.NoError(t, err)
	assert.Equal(t, lzend.Feasible, result.Status)
	assert.Equal(t, "modest", result.Solver)
}

func TestATimeoutLeavesTheGreedyParsing(t *testing.T) {
	result, err := lzend.Solve(t.Context(), testenv.Text(t, example), lzend.Options{
		Solvers: []runners.Solver{fakeSolver(t, "slow", "exec sleep 600")}, Timeout: 100 * time.Millisecond,
	})
	require.NoError(t, err)
	assert.Equal(t, lzend.Feasible, result.Status)
	assert.Equal(t, lzend.TimeStop, result.StoppedBy)
	assert.Equal(t, []int{10, 12}, []int{result.LowerBound, result.Size})
}

func TestARaceOutlivesItsFailures(t *testing.T) {
	var mutex sync.Mutex
	var notes string
	result := prove(t, testenv.Text(t, example), lzend.Options{
		Jobs: 2, Grace: time.Hour,
		Solvers: []runners.Solver{
			fakeSolver(t, "stubborn", "trap '' TERM; sleep 600"),
			fakeSolver(t, "crasher", "kill -s SEGV $$"),
			fakeSolver(t, "liar", says("s OPTIMUM FOUND", "o 18", "v "+singletonModel)),
			runners.Builtin(),
		},
		Note: func(message string) {
			mutex.Lock()
			defer mutex.Unlock()
			notes += message
		},
	})
	assert.Equal(t, 11, result.Size)
	assert.Equal(t, "builtin", result.Solver)
	assert.Contains(t, notes, "crasher printed no model")
	assert.Contains(t, notes, "liar is wrong")
	assert.NotContains(t, notes, "stubborn")
}

func TestHelpersAreCalledOnAndJudged(t *testing.T) {
	helper := fakeSolver(t, "helper", says("s UNSATISFIABLE"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var notes []string
	result, err := lzend.Solve(ctx, generate(t, "random", 800), lzend.Options{
		Jobs: 5, Helpers: func() []runners.Solver { return []runners.Solver{stopping{helper, cancel}} },
		Note: func(message string) { notes = append(notes, message) }, Timeout: 2 * time.Minute,
	})
	require.NoError(t, err)
	assert.Equal(t, lzend.Feasible, result.Status)
	assert.Equal(t, []string{"helper reported UNSATISFIABLE, but every text has a parsing"}, notes)
}

// stopping ends the search once its solver has answered.
type stopping struct {
	runners.Solver
	stop func()
}

func (s stopping) Solve(ctx context.Context, job runners.Job) (runners.Run, error) {
	defer s.stop()
	return s.Solver.Solve(ctx, job)
}

// recording notes the memory that it is allowed, and answers nothing.
type recording struct{ memory chan<- int64 }

func (recording) Name() string { return "recording" }

func (r recording) Solve(_ context.Context, job runners.Job) (runners.Run, error) {
	r.memory <- job.Memory
	return runners.Run{Stopped: true}, nil
}

func TestWithoutALimitSolversDivideTheMachinesMemory(t *testing.T) {
	all := memory.ForPrograms(1)
	if all == 0 {
		t.Skip("this system does not say how much memory is free")
	}
	allowed := make(chan int64, 8)
	_, err := lzend.Solve(t.Context(), generate(t, "random", 50), lzend.Options{
		Jobs: cap(allowed), Solvers: slices.Repeat([]runners.Solver{recording{allowed}}, cap(allowed)),
	})
	require.NoError(t, err)
	each := <-allowed
	assert.Positive(t, each)
	assert.Less(t, each, all/2)
}
