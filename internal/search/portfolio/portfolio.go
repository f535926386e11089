// Package portfolio chooses what works on a text. With no solver named, that is these methods:
//
//	method        file            takes                        gives
//	steps         steps.go        resumed prices               lower bounds, prices, the guide
//	program       program.go      prices                       lower bounds, the guide
//	solver        solver.go       the guide, recent parsings   lower bounds, parsings
//	counts        counts.go       prices                       lower bounds, parsings
//	propagation   propagation.go  the guide, the best parsing  parsings
//	sampling      sampling.go     the guide, the best parsing  parsings
//	rounding      rounding.go     the guide, the best parsing  parsings
//	beam          beam.go                                      parsings
//
// Each runs as a task (task.go) that reports its work and its gain, and cores.go divides the cores by those. Looking
// ahead (lookahead.go) and installed solvers (helpers.go) run once, and keep a core until they end.
//
// A [Plan] is the options, and a [Search] the state of one run. The methods post to its board, and
// stop when that answers the plan's question. named.go instead runs the solvers that the user chose.
package portfolio

import (
	"context"
	"runtime/debug"
	"sync/atomic"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/branch"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/internal/search/tune"
	"github.com/lzend/lzend/runners"
)

const (
	// Branching gets about as long as setting up the other methods would take, which it spares a short text.
	branchingTries = 25_000

	// A solver may be able to close a narrow gap between the bounds, and has no hope beyond a wide one.
	narrowGap = 12
	wideGap   = 24

	coresOfItsOwn = 3 // The solver, another lower bound and the parsings each want a core. Further ones are spare.
)

// RunPortfolio works until the question is settled or ctx ends.
func (s *Search) RunPortfolio(ctx context.Context, helpers func() []runners.Solver) error {
	if err := s.keepInstance(ctx, "instance"); err != nil {
		return err
	}
	s.extendEarlier()
	s.branch()
	// Each method counts its own memory, but only roughly. If together they outgrow it, they start again with half.
	for part := 1.0; !s.settled() && ctx.Err() == nil; part /= 2 {
		allotted, err := s.allot(part)
		if err != nil {
			s.runOutOfMemory(err.Error())
			break
		}
		if s.runMethods(ctx, allotted, helpers) {
			break
		}
		s.resumed = nil
		debug.FreeOSMemory()
	}
	return nil
}

// runMethods returns false if the methods were stopped for lack of memory.
func (s *Search) runMethods(ctx context.Context, allotted allotment, helpers func() []runners.Solver) (fitted bool) {
	var outgrown atomic.Bool
	ctx, release := schedule.WithinMemory(ctx, s.Memory, func(string) { outgrown.Store(true) })
	defer release()
	ctx, finish := s.untilSettled(ctx)
	defer finish()
	scheduler := schedule.New(ctx, s.Jobs, s.Work, finish)
	if s.company != nil {
		scheduler.Follow(s.company.Cores, s.mostJobs)
	}
	c := newCores(scheduler, s.board, s.Stats)
	advice := &advice{}
	stock := newStock(s.board)
	solvers := &solvers{search: s, ctx: ctx, cores: c, advice: advice, stock: stock, memory: allotted.solver}

	spare := max(0, s.Jobs-coresOfItsOwn)
	methods := solvers.methods(spare - spare/2)
	methods = append(methods, s.priceMethods(c, advice, allotted.bound)...)
	methods = append(methods, s.countMethods(advice, allotted.counts)...)
	methods = append(methods, s.parsingMethods(advice, stock, allotted.parser)...)
	if s.Jobs > 1 {
		scheduler.Add(schedule.Worker{Run: s.lookAheadOnOwnCore, Late: true})
	}
	if s.Jobs > 1 && helpers != nil && !s.board.Certifies() {
		solvers.callHelpers(helpers, spare/2)
	}
	s.skipOpening(c, methods)
	c.run(methods)
	s.longestStretch = scheduler.LongestStretch()
	return !outgrown.Load()
}

// branch tries to settle a short text by exhaustive search.
func (s *Search) branch() {
	if !tune.Branching || s.settled() {
		return
	}
	defer s.Stats.Turn(board.ByBranching, stats.WallClock)()
	lower, ends := branch.Search(s.board.Index, len(s.board.BestEnds()), branchingTries)
	s.Stats.Credit(board.ByBranching, s.board.PostExhausted(lower))
	if ends != nil {
		s.Stats.Credit(board.ByBranching, s.board.Offer(ends, board.ByBranching))
	}
}
