package portfolio

import (
	"sync/atomic"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/paths"
)

// precision tells what a set of shares is good enough for, whichever method made it.
type precision int

const (
	rough   precision = iota // Rough shares show where ends may be.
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

// handOver holds the latest evaluation of the steps, which the linear program can start from. It is never changed.
type handOver struct {
	prices *check.Prices
	bound  float64
	// These estimate the windows and supplies of the prices, and those that the evaluation left out.
	items, skipped int
	closing        bool  // The steps are likely to meet the best parsing by themselves.
	bytes          int64 // The steps hold this much memory.
}

// advice carries what the methods that work with prices tell the others. It is safe for concurrent use.
type advice struct {
	guide    atomic.Pointer[guide]
	handOver atomic.Pointer[handOver]
	// programRuns tells the steps to leave most of the memory to the linear program.
	programRuns atomic.Bool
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

func (a *advice) guideIs(wanted precision) func() bool {
	return func() bool { return a.guide.Load().atLeast(wanted) }
}
