package runners

import (
	"context"

	"golang.org/x/sync/errgroup"

	"github.com/lzend/lzend/internal/program/proc"
)

// Race calls attempt for each solver in order, at most jobs at a time. The first to return true
// wins: the programs still running are killed, and those still waiting are not started. Race
// returns when every attempt has.
func Race(ctx context.Context, solvers []Solver, jobs int, attempt func(context.Context, Solver) (won bool)) {
	if ctx == nil || attempt == nil {
		return
	}
	ctx, finish := context.WithCancelCause(ctx)
	defer finish(nil)
	var group errgroup.Group
	group.SetLimit(max(1, jobs))
	for _, solver := range solvers {
		group.Go(func() error {
			if ctx.Err() == nil && solver != nil && attempt(ctx, solver) {
				finish(proc.ErrAbandoned)
			}
			return nil
		})
	}
	_ = group.Wait() // no attempt returns an error
}
