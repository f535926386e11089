package portfolio

import (
	"sync/atomic"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/search/tune"
)

// precision tells what a set of shares is good enough for, whichever method made it.
type precision int

const (
	_       precision = iota // Some methods give none.
	rough                    // Rough shares show where ends may be.
	steady                   // Parsings can be sampled from steady ones.
	precise                  // Precise ones can guide the solver.
	exact                    // Exact ones solve the linear program, and can be rounded.
)

// guide holds the latest shares of the steps or of the linear program. It is never changed.
type guide struct {
	precision
	shares []paths.Share
}

// atLeast reports whether there is a guide, and it is precise enough.
func (g *guide) atLeast(wanted precision) bool { return g != nil && g.precision >= wanted }

// handOver holds the latest prices that another method can start from. It is never changed.
type handOver struct {
	prices *check.Prices
	bound  float64
	// These estimate the windows and supplies of the prices, and those that the evaluation left out.
	items, skipped int
	isRipe         bool  // See share.RipePrices.
	bytes          int64 // Their method holds this much memory.
}

// advice carries what methods tell each other. It is safe for concurrent use.
type advice struct {
	guide    atomic.Pointer[guide]
	handOver atomic.Pointer[handOver]
	formula  atomic.Pointer[compact.Formula] // It is nil until a solver has made it.
}

// publish replaces the guide, unless the present one is more precise.
func (a *advice) publish(latest *guide) {
	for {
		before := a.guide.Load()
		if before.atLeast(latest.precision+1) || a.guide.CompareAndSwap(before, latest) {
			return
		}
	}
}

func (a *advice) inputs() (inputs share.Inputs) {
	latest := a.guide.Load()
	prices := a.handOver.Load()
	for _, offered := range [...]struct {
		input   share.Inputs
		isThere bool
	}{
		{share.RipePrices, prices != nil && prices.isRipe}, {share.Formula, a.formula.Load() != nil},
		{share.SteadyShares, latest.atLeast(steady)}, {share.PreciseShares, latest.atLeast(precise)},
		{share.ExactShares, latest.atLeast(exact)},
	} {
		if offered.isThere {
			inputs |= offered.input
		}
	}
	return inputs
}

// firstAdvice has the prices of a resumed search.
func (s *search) firstAdvice() *advice {
	a := &advice{}
	if prices := s.Resumed; prices != nil {
		a.handOver.Store(&handOver{
			prices: prices, bound: float64(s.Board.Standing().Lower.Value),
			items: len(prices.Windows) + len(prices.Ranges), isRipe: int(prices.Steps) >= tune.LeastSteps,
		})
	}
	return a
}
