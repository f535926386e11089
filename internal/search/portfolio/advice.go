package portfolio

import (
	"sync/atomic"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/paths"
)

// precision is how far shares can be relied on, whichever method they come from.
type precision int

const (
	rough   precision = iota // they show where ends may be
	steady                   // parsings can be drawn from them
	precise                  // they can guide the solver
	exact                    // they solve the linear program, and can be rounded
)

// guide is the shares of a method that works with prices. Nothing in it changes.
type guide struct {
	precision
	shares []paths.Share
}

// atLeast is false for a nil guide.
func (g *guide) atLeast(wanted precision) bool { return g != nil && g.precision >= wanted }

// handOver is what the steps have for the linear program to start from. Nothing in it changes.
type handOver struct {
	prices *check.Prices
	bound  float64
	// About how many windows and supplies the prices have, and how many more the program will find.
	items, skipped int
	closing        bool  // the steps look like meeting the best parsing by themselves
	bytes          int64 // that the steps hold
}

// advice is what the methods that work with prices tell the others. It is safe for concurrent use.
type advice struct {
	guide    atomic.Pointer[guide]
	handOver atomic.Pointer[handOver]
	// programRuns tells the steps to leave most of the memory to the linear program.
	programRuns atomic.Bool
}

// publish keeps a more precise guide.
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
