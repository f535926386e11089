// Package portfolio chooses what works on a text. With no solver named, that is these workers:
//
//	worker       file        takes                        gives
//	solver       solver.go   the guide, recent parsings   lower bounds, parsings
//	bound        lower.go    resumed prices               lower bounds, the guide
//	parser       upper.go    the guide, the best parsing  parsings
//	helpers      helpers.go  the formula                  what installed solvers find
//
// They post to the board, and stop when that answers the plan's question. named.go instead runs the
// solvers that the user chose.
package portfolio

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/branch"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/runners"
)

const (
	// Branching gets a fixed number of steps, and more for each symbol up to a limit.
	branchingSteps     = 20_000
	branchingPerSymbol = 4
	mostBranchingSteps = 20_000_000

	// narrowGap is a number of phrases in doubt that a solver may be able to settle.
	narrowGap     = 12
	coresOfItsOwn = 3 // the solver, the bound and the parser
)

// portfolio is what the workers share.
type portfolio struct {
	*Plan
	board   *board.Board
	formula func() (*compact.Relaxation, error)
	guide   atomic.Pointer[guide]
	found   atomic.Pointer[[][]int32] // the parser's latest parsings
	memory  allotment
	// The first is closed once the guide is precise enough for the solver, the second once the bound has nearly stopped rising.
	guideRipe, boundLate chan struct{}
	boundStalled         chan struct{} // closed once it is far from the parsings, and comes no nearer
}

// RunPortfolio works until the question is settled or ctx ends.
func (p *Plan) RunPortfolio(ctx context.Context, b *board.Board, helpers func() []runners.Solver) error {
	if err := p.keepInstance(ctx, b, "instance"); err != nil {
		return err
	}
	if p.branch(ctx, b); p.settledOn(b) || ctx.Err() != nil {
		return nil
	}
	allotted, err := p.allot(b)
	if err != nil {
		p.runOutOfMemory(err.Error())
		return nil
	}
	ctx, finish := p.untilSettled(ctx, b)
	defer finish()
	f := &portfolio{Plan: p, board: b, memory: allotted, guideRipe: make(chan struct{}), boundLate: make(chan struct{}), boundStalled: make(chan struct{})}
	f.formula = sync.OnceValues(func() (*compact.Relaxation, error) { return f.smallFormula(ctx) })
	cores, spare := schedule.New(ctx, p.Jobs, p.work, finish), p.Jobs-coresOfItsOwn

	// A small text is solved before the late workers have even been set up.
	cores.Add(schedule.Worker{Run: f.solver(ctx, p.Seed)})
	cores.Add(schedule.Worker{Run: f.raiseLowerBound, Late: true})
	cores.Add(schedule.Worker{Run: f.findParsings, Late: true})
	// Half of the spare cores run more solvers. They only add luck, which an unguided start does not need.
	for extra := range min(spare-spare/2, mostLiterals/100/int(b.Index.N)) {
		cores.Add(schedule.Worker{Run: f.solver(ctx, p.Seed+uint64(extra+1)<<32), After: f.guideRipe})
	}
	if p.Jobs > 1 && b.Index.N <= mostLiterals/100 { // so does the core that the bound no longer needs
		cores.Add(schedule.Worker{Run: f.solver(ctx, p.Seed+1<<31), After: f.boundLate})
	}
	if p.Jobs > 1 && int64(b.Greedy)*parserBytesPerPhrase*2 <= allotted.parser {
		cores.Add(schedule.Worker{Run: f.findMoreParsings, After: f.boundStalled})
	}
	if p.Jobs > 1 && helpers != nil && p.Certificate == nil {
		f.callHelpers(ctx, cores, helpers, spare/2)
	}
	cores.Run()
	return nil
}

// branch settles a text of few phrases. Its bound has no certificate.
func (p *Plan) branch(ctx context.Context, b *board.Board) {
	if p.settledOn(b) || ctx.Err() != nil && b.Index.N >= branchingSteps {
		return
	}
	lower, ends := branch.Search(b.Index, len(b.BestEnds()), branchingSteps+int(min(mostBranchingSteps, branchingPerSymbol*int64(b.Index.N))))
	if p.Certificate == nil {
		b.Prove(lower, board.ByBranching)
	}
	if ends != nil {
		b.Offer(ends, board.ByBranching)
	}
}
