package strategy

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/lzend/lzend/runners"
)

const (
	// Installed solvers join once the search has lasted, while few phrases are in doubt.
	helperDelay, helperTime = 20 * time.Second, 10 * time.Second
	helperDelayOnSpareCores = time.Second
)

// callHelpers gives each installed solver one turn: without end on a spare core, and otherwise a
// short one on a borrowed core.
func (f *portfolio) callHelpers(ctx context.Context, cores *scheduler, find func() []runners.Solver, spareCores int) {
	helpers := sync.OnceValue(func() []runners.Solver {
		return slices.DeleteFunc(slices.Clone(find()), func(s runners.Solver) bool { return s == nil })
	})
	for next := 0; ; {
		delay, spare := helperDelay, next < spareCores
		if spare {
			delay = helperDelayOnSpareCores
		}
		if !sleep(ctx, delay) || next == len(helpers()) {
			return
		}
		if f.board.gap() > narrowGap {
			continue
		}
		helper := helpers()[next]
		next++
		cores.add(1, 0, func(*task) {
			turn, cancel := context.WithCancel(ctx)
			defer cancel()
			if !spare {
				defer time.AfterFunc(helperTime, cancel).Stop()
			}
			if formula, err := f.formula(); err == nil {
				f.runSolver(turn, f.board, helper, formula)
			}
		})
	}
}

func sleep(ctx context.Context, duration time.Duration) (woke bool) {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(duration):
		return ctx.Err() == nil
	}
}
