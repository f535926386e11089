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
// Each declares what it needs, and admission.go starts it. It then runs as a task (task.go) that reports its work and
// its gain, and cores.go divides the cores by those. Methods meet only at the board, the stock and the advice. Looking
// ahead (lookahead.go) and installed solvers (helpers.go) run once, and keep a core until they end.
package portfolio

import (
	"cmp"
	"context"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/branch"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/internal/search/tune"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/runners"
)

const (
	// Branching gets about as long as setting up the other methods would take, which it spares a short text.
	branchingTries = 25_000

	// A solver may be able to close a narrow gap between the bounds, and has no hope beyond a wide one.
	narrowGap = 12
	wideGap   = 24

	// The linear program gains a few phrases in a thousand, and shares are only as precise. So both are of use only if
	// the gap is at most one phrase in this many, which on DNA it is not.
	tightGap = 64

	coresOfItsOwn = 3 // The solver, another lower bound and the parsings each want a core. Further ones are spare.
)

// search is one that the portfolio works on.
type search struct {
	*solving.Search
	longestStretch time.Duration // A method has kept a core for so long without giving way.
}

// Spend runs the methods without installed solvers, and fails if it is stopped.
func Spend(ctx context.Context, s *solving.Search) (board.Standing, error) {
	err := Run(ctx, s, nil)
	return s.Board.Standing(), cmp.Or(err, s.Board.Err(), ctx.Err())
}

// Run works until the question is settled or ctx ends. Helpers, unless nil, finds the installed solvers.
func Run(ctx context.Context, s *solving.Search, helpers func() []runners.Solver) error {
	return (&search{Search: s}).run(ctx, helpers)
}

func (s *search) run(ctx context.Context, helpers func() []runners.Solver) error {
	if err := s.KeepInstance(ctx, "instance"); err != nil {
		return err
	}
	s.ExtendEarlier()
	s.branch()
	// Each method counts its own memory, but only roughly. If together they outgrow it, they start again with half.
	for part := 1.0; !s.Settled() && ctx.Err() == nil; part /= 2 {
		allotted, err := s.allot(part)
		if err != nil {
			s.RunOutOfMemory(err.Error())
			break
		}
		if s.runMethods(ctx, allotted, helpers) {
			break
		}
		s.Resumed = nil
		debug.FreeOSMemory()
	}
	return nil
}

// runMethods returns false if the methods were stopped for lack of memory.
func (s *search) runMethods(ctx context.Context, allotted allotment, helpers func() []runners.Solver) (fitted bool) {
	var outgrown atomic.Bool
	ctx, release := schedule.WithinMemory(ctx, s.Memory, func(string) { outgrown.Store(true) })
	defer release()
	ctx, finish := s.UntilSettled(ctx)
	defer finish()
	scheduler := schedule.New(ctx, s.Jobs, s.Work, finish)
	if s.Company != nil {
		scheduler.Follow(s.Company.Cores, s.MostJobs)
	}
	advice := s.firstAdvice()
	stock := newStock(s.Board)
	solvers := &solvers{search: s, ctx: ctx, advice: advice, stock: stock, memory: allotted.solver}
	spare := max(0, s.Jobs-coresOfItsOwn)
	methods := solvers.methods(spare - spare/2)
	methods = append(methods, s.priceMethods(advice, allotted.bound)...)
	methods = append(methods, s.countMethods(advice, allotted.counts)...)
	methods = append(methods, s.parsingMethods(advice, stock, allotted.parser)...)
	if s.Jobs > 1 {
		scheduler.Add(schedule.Worker{Run: s.lookAheadOnOwnCore, Late: true})
	}
	if s.Jobs > 1 && helpers != nil && !s.Board.Certifies() {
		methods = append(methods, solvers.helperMethods(helpers, spare/2)...)
	}
	s.newCores(scheduler, advice).run(methods)
	s.longestStretch = scheduler.LongestStretch()
	return !outgrown.Load()
}

// branch tries to settle a short text by exhaustive search.
func (s *search) branch() {
	if !tune.Branching || s.Settled() {
		return
	}
	defer s.Stats.Turn(board.ByBranching, stats.WallClock)()
	lower, ends := branch.Search(s.Board.Index, len(s.Board.BestEnds()), branchingTries)
	s.Stats.Credit(board.ByBranching, s.Board.PostExhausted(lower))
	if ends != nil {
		s.Stats.Credit(board.ByBranching, s.Board.Offer(ends, board.ByBranching))
	}
}

// firstMove estimates the work that a bound takes to move for the first time.
func (s *search) firstMove() float64 {
	const workPerPhrase = 100_000
	return workPerPhrase * float64(s.Board.Greedy)
}

// catchingUp is what a method needs that opens a search, if an earlier run has got past that opening.
func (s *search) catchingUp(isPast bool) func() (share.Needs, int64) {
	if !isPast || s.Resumed == nil || len(s.Resumed.Phrases) == 0 {
		return nil
	}
	return func() (share.Needs, int64) { return share.Needs{StartUp: 2 * s.firstMove()}, 0 }
}
