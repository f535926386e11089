package strategy

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lzend/lzend/internal/bounds"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/memory"
	"github.com/lzend/lzend/internal/proc"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

const (
	// Branching gets a fixed number of steps, and more for each symbol up to a limit.
	branchingSteps     = 20_000
	branchingPerSymbol = 4
	mostBranchingSteps = 20_000_000

	// A task's share of the cores, while it is promising and at the least.
	fullWeight, leastWeight = 16, 1
	// headStart is the work that the built-in solver does before the others start.
	headStart = 5_000_000
	// narrowGap is a number of phrases in doubt that a solver may be able to settle.
	narrowGap     = 12
	coresOfItsOwn = 3 // the solver, the bound and the parsings
)

// portfolio is the strategy for when no solver is named. Each worker has a file:
//
//	lower.go   raises the Lagrangian bound, and publishes its prices as a guide
//	upper.go   dives from the guide for parsings, anneals and merges them
//	close.go   runs the built-in solver on what the guide leaves open
//	helpers.go calls on installed solvers
//
// They post to the board, which tells everyone when to stop.
type portfolio struct {
	*Plan
	board   *Board
	formula func() (*compact.Relaxation, error)
	guide   atomic.Pointer[guide]
}

// workers is how many goroutines the bound may use, and the parsings too.
func (f *portfolio) workers() int { return max(1, f.Jobs/2) }

// timeLeft reports no limit with one core, where the clock must have no say in the result.
func (f *portfolio) timeLeft(ctx context.Context) (left time.Duration, limited bool) {
	deadline, limited := ctx.Deadline()
	return time.Until(deadline), limited && f.Jobs > 1
}

// RunPortfolio works until the question is settled or ctx ends.
func (p *Plan) RunPortfolio(ctx context.Context, b *Board, helpers func() []runners.Solver) error {
	if err := p.keepInstance(ctx, b); err != nil && ctx.Err() == nil {
		return err
	}
	if !p.settledOn(b) && (ctx.Err() == nil || b.Index.N < branchingSteps) {
		lower, ends := bounds.Branch(b.Index, b.Greedy, branchingSteps+int(min(mostBranchingSteps, branchingPerSymbol*int64(b.Index.N))))
		if b.Prove(lower, ByBranching); ends != nil {
			b.Offer(ends, ByBranching)
		}
	}
	if p.settledOn(b) || ctx.Err() != nil {
		return nil
	}
	if err := memory.Check(bytesPerPhrase * int64(b.Greedy)); err != nil {
		p.runOutOfMemory(fmt.Sprintf("the search %v; take a prefix", err))
		return nil
	}
	ctx, release := p.WithinMemory(ctx)
	defer release()
	ctx, finish := context.WithCancelCause(ctx)
	defer finish(nil)
	b.Watch(func(s Standing) {
		if p.report(s); p.settles(s) {
			finish(proc.ErrAbandoned)
		}
	})
	f := &portfolio{Plan: p, board: b}
	f.formula = sync.OnceValues(func() (*compact.Relaxation, error) { return f.smallFormula(ctx) })
	var worked atomic.Int64
	cores := &scheduler{done: ctx.Done(), worked: func(work int) {
		if worked.Add(int64(work)) > p.work && p.work > 0 {
			finish(nil)
		}
	}}
	cores.add(fullWeight, 0, func(t *task) { f.close(ctx, t, p.Seed) })
	// A small text is solved before the bounds have even been set up.
	for _, work := range []func(context.Context, *task){f.raiseLowerBound, f.findParsings} {
		cores.add(fullWeight, 4*headStart/fullWeight, func(t *task) {
			if p.Jobs == 1 || sleep(ctx, headStart) {
				work(ctx, t)
			}
		})
	}
	spare := p.Jobs - coresOfItsOwn // half for more attempts of the solver, half for helpers
	for extra := range min(spare-spare/2, mostLiterals/100/int(b.Index.N)) {
		cores.add(fullWeight, headStart, func(t *task) {
			// More solvers only add luck, which an unguided start does not need.
			for f.preciseGuide() == nil {
				if !sleep(ctx, guidePoll) {
					return
				}
			}
			f.close(ctx, t, p.Seed+uint64(extra+1)<<32)
		})
	}
	if p.Jobs > 1 && helpers != nil {
		cores.group.Go(func() { f.callHelpers(ctx, cores, helpers, spare/2) })
	}
	cores.run(p.Jobs)
	return nil
}

// keepInstance saves the formula even if the bounds turn out not to need it.
func (p *Plan) keepInstance(ctx context.Context, b *Board) error {
	if p.Keep == "" {
		return nil
	}
	if err := os.MkdirAll(p.Keep, 0o777); err != nil {
		return fmt.Errorf("cannot keep files: %w", err)
	}
	formula, err := compact.Relax(ctx, b.Index, denseLevels, p.MaxLiterals)
	if err != nil {
		return p.explainSize(err)
	}
	return wcnf.WriteFile(ctx, filepath.Join(p.Keep, "instance.wcnf"), formula, wcnf.Dialect2022, p.header(b, !formula.Whole()))
}
