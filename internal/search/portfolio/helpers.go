package portfolio

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/runners"
)

const (
	// Installed solvers join once the search has lasted, while few phrases are in doubt.
	helperDelay, helperTime = 20 * time.Second, 10 * time.Second
	helperDelayOnSpareCores = time.Second
)

// callHelpers gives each installed solver one turn: without end on a spare core, and otherwise a
// short one on a borrowed core.
func (f *portfolio) callHelpers(ctx context.Context, cores *schedule.Scheduler, find func() []runners.Solver, spareCores int) {
	helpers := sync.OnceValue(func() []runners.Solver {
		return slices.DeleteFunc(slices.Clone(find()), func(s runners.Solver) bool { return s == nil })
	})
	called := 0
	delay := func() time.Duration {
		if called < spareCores {
			return helperDelayOnSpareCores
		}
		return helperDelay
	}
	cores.Repeat(delay(), func() time.Duration {
		if called == len(helpers()) {
			return 0
		}
		if f.board.Gap() <= narrowGap {
			cores.Add(schedule.Worker{Run: f.helper(ctx, helpers()[called], called >= spareCores)})
			called++
		}
		return delay()
	})
}

func (f *portfolio) helper(ctx context.Context, solver runners.Solver, borrowsCore bool) func(*schedule.Task) {
	return func(*schedule.Task) {
		turn := ctx
		if borrowsCore {
			var cancel context.CancelFunc
			turn, cancel = context.WithTimeout(ctx, helperTime)
			defer cancel()
		}
		if formula, err := f.formula(); err == nil {
			f.runSolver(turn, f.board, solver, formula)
		}
	}
}
