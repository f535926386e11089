package strategy

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lzend/lzend/internal/bounds"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/maxsat"
	"github.com/lzend/lzend/internal/proc"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

const (
	// Branching gets a fixed number of steps, and more for each symbol.
	branchingSteps     = 20_000
	branchingPerSymbol = 4

	// No solver finishes a larger formula, and it would crowd out the bounds, unless the text is
	// so repetitive that there are few cores to find.
	mostLiterals           = 6_000_000
	fewPhrases             = 200
	mostLiteralsIfFewCores = 50_000_000
	leastLiteralsPerSymbol = 8 // in practice; saves counting a hopeless formula

	// Shares of the cores, and the work that the built-in solver does before the others start.
	solverWeight, lagrangianWeight, annealerWeight = 4, 4, 1
	headStart                                      = 5_000_000

	firstCycle    = 64
	guidingCycle  = 512 // the first whose shares are precise enough to guide the solver
	longestCycle  = 8192
	firstAttempt  = 5_000_000_000 // work before the guided solver restarts with twice as much
	guidePoll     = 50 * time.Millisecond
	coresOfItsOwn = 3 // the solver, the Lagrangian and the annealer
)

// portfolio is the strategy for when no solver is named. The Lagrangian's fractional optimum
// guides both the solver's choice of cores and the annealer; the board tells everyone when to stop.
type portfolio struct {
	*Plan
	board   *Board
	formula func() (*compact.Relaxation, error)
	guide   atomic.Pointer[guide]
}

type guide struct {
	shares []float32
	cycle  int
}

// RunPortfolio works until the question is settled or ctx ends.
func (p *Plan) RunPortfolio(ctx context.Context, b *Board, helpers func() []runners.Solver) error {
	if err := p.keepInstance(ctx, b); err != nil && ctx.Err() == nil {
		return err
	}
	if !p.settledOn(b) {
		lower, ends := bounds.Branch(b.Index, b.Greedy, branchingSteps+branchingPerSymbol*int(b.Index.N))
		if b.Prove(lower, ByBranching); ends != nil {
			b.Offer(ends, ByBranching)
		}
	}
	if p.settledOn(b) {
		return nil
	}
	ctx, finish := context.WithCancelCause(ctx)
	defer finish(nil)
	b.Watch(func(s Standing) {
		if p.report(s); p.settles(s) {
			finish(proc.ErrAbandoned)
		}
	})
	f := &portfolio{Plan: p, board: b}
	f.formula = sync.OnceValues(func() (*compact.Relaxation, error) {
		limit := min(p.MaxLiterals, mostLiterals)
		if b.Greedy <= fewPhrases {
			limit = min(p.MaxLiterals, mostLiteralsIfFewCores)
		}
		if int64(b.Index.N)*leastLiteralsPerSymbol > limit {
			return nil, wcnf.ErrTooLarge
		}
		return compact.Relax(ctx, b.Index, denseLevels, limit)
	})
	var worked atomic.Int64
	cores := &scheduler{done: ctx.Done(), worked: func(work int) {
		if worked.Add(int64(work)) > p.work && p.work > 0 {
			finish(nil)
		}
	}}
	cores.add(solverWeight, 0, func(pace func(int) bool) { f.solve(ctx, pace, p.Seed) })
	// A small text is solved before the bounds have even been set up.
	later := func(work func(pace func(int) bool)) func(pace func(int) bool) {
		return func(pace func(int) bool) {
			if p.Jobs == 1 || sleep(ctx, headStart) {
				work(pace)
			}
		}
	}
	cores.add(lagrangianWeight, headStart, later(f.relax))
	cores.add(annealerWeight, headStart, later(f.anneal))
	spare := p.Jobs - coresOfItsOwn // half for more attempts of the solver, half for helpers
	for extra := range min(spare-spare/2, mostLiterals/(100*int(b.Index.N))) {
		cores.add(solverWeight, headStart, func(pace func(int) bool) {
			// More solvers only add luck, which an unguided start does not need.
			for f.preciseGuide() == nil {
				if !sleep(ctx, guidePoll) {
					return
				}
			}
			f.solve(ctx, pace, p.Seed+uint64(extra+1)<<32)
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

// solve runs the built-in solver: unguided until there is a guide, and then in ever longer
// attempts, since its time varies widely with the seed.
func (f *portfolio) solve(ctx context.Context, pace func(int) bool, seed uint64) {
	formula, err := f.formula()
	if err != nil {
		return
	}
	for budget := int64(firstAttempt); ctx.Err() == nil; seed++ {
		options := maxsat.Options{Seed: seed, OnLowerBound: func(bound uint64) { f.board.Claim(Bound{Value: int(bound), By: runners.BuiltinName}) }}
		options.OnModel = func(model []bool, cost uint64) {
			if cost < uint64(len(f.board.bestEnds())) {
				f.board.Offer(f.board.Index.Repair(compact.Ends(model, f.board.Index.N)), runners.BuiltinName)
			}
		}
		options.Pace = func(work int) bool { return pace(work) && f.preciseGuide() == nil }
		shares := f.preciseGuide()
		if shares != nil {
			// Soft clause i is that of the end at i; a phrase always starts at 0.
			options.Guide = append([]float32{1}, shares[1:]...)
		}
		if shares != nil || f.board.Greedy <= fewPhrases { // few cores need no guide
			left := budget
			budget *= 2
			options.Pace = func(work int) bool {
				left -= int64(work)
				return pace(work) && left > 0
			}
		}
		if _, status, _ := maxsat.Run(ctx, formula, options); status != maxsat.Stopped {
			return
		}
	}
}

func (f *portfolio) preciseGuide() []float32 {
	if latest := f.guide.Load(); latest != nil && latest.cycle >= guidingCycle {
		return latest.shares
	}
	return nil
}

// relax alternates between raising the lower bound and diving for a parsing, each time for longer.
func (f *portfolio) relax(pace func(int) bool) {
	b := f.board
	lagrangian := bounds.NewLagrangian(b.Index, pace)
	polisher := bounds.NewAnnealer(b.Index, f.Seed, pace)
	if lagrangian == nil || polisher == nil {
		return
	}
	firstStep := 0.2
	for steps := firstCycle; ; steps = min(2*steps, longestCycle) {
		if !lagrangian.Ascend(steps, firstStep, max(0.001, 1/float64(steps)), func(bound int) { b.Prove(bound, ByLagrangian) }) {
			return
		}
		firstStep = 0.04
		f.guide.Store(&guide{slices.Clone(lagrangian.Shares()), steps})
		ends := lagrangian.Dive(steps)
		if ends == nil {
			return
		}
		b.Offer(polisher.Improve(ends, bounds.Schedule{Sweeps: steps / 16, Hot: 0.06, Cold: 0.03}), ByDiving)
	}
}

// anneal cools from the best parsing again and again, in turn gently and from a melt.
func (f *portfolio) anneal(pace func(int) bool) {
	annealer := bounds.NewAnnealer(f.board.Index, f.Seed+1, pace)
	for sweeps := 2; annealer != nil && pace(0); sweeps = min(2*sweeps, longestCycle) {
		for _, hot := range []float64{0.1, 0.25} {
			schedule := bounds.Schedule{Sweeps: sweeps, Hot: hot, Cold: 0.05}
			if latest := f.guide.Load(); latest != nil && hot > 0.1 {
				schedule.Shares = latest.shares
			}
			f.board.Offer(annealer.Improve(f.board.bestEnds(), schedule), ByAnnealing)
		}
	}
}
