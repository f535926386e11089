package portfolio

import (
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

// guide is what the bound tells the other workers. Nothing in it changes.
type guide struct {
	precision
	stalled bool // the linear program has
	shares  []paths.Share
}

// atLeast is false for a nil guide.
func (g *guide) atLeast(wanted precision) bool { return g != nil && g.precision >= wanted }

func (f *portfolio) publish(latest *guide) {
	f.guide.Store(latest)
	if latest.atLeast(precise) {
		f.guidePrecise.Happen()
	}
}
