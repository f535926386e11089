package solving

import (
	"time"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/program/keep"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/stats"
)

// Plan holds the options of a search. It is not changed once the methods run.
type Plan struct {
	Encoding    encode.Encoding
	Jobs        int
	Seed        uint64
	Memory      memory.Limit
	Grace       time.Duration
	Keep        keep.Folder
	MaxLiterals int64
	AtMost      *int
	Gap         float64 // It is in percent of the lower bound, and 0 for none.
	// Progress is told of the bounds, including a solver's bound that has not been examined yet.
	Progress func(lower, upper int, by string)
	Note     func(string)
	Stats    *stats.Book // It may be nil.
	Work     int64       // The portfolio stops after this much work, unless it is 0.

	Company  *Company // It is nil for a search that is alone.
	MostJobs int      // In company, the search may get up to this many cores.
}

// WithEffort returns a plan for one core and an amount of work, in rough milliseconds. Unlike a time
// limit, that gives the same bounds on every run.
func WithEffort(effort int) Plan {
	return Plan{
		Jobs: 1, MaxLiterals: encode.DefaultMaxLiterals, Work: 1_000_000 * int64(max(1, effort)),
		Progress: func(int, int, string) {}, Note: func(string) {},
	}
}

// settles reports whether bounds answer the plan's question.
func (p Plan) settles(s board.Standing) bool { return s.Optimal() || p.contentWith(s) }

// contentWith reports whether the search may stop without an optimum: the bounds give all that the plan asks for, or
// they contradict each other.
func (p Plan) contentWith(s board.Standing) bool {
	size := len(s.Phrases)
	return s.Contradicted || p.AtMost != nil && (size <= *p.AtMost || s.Lower.Value > *p.AtMost) ||
		p.WithinGap(s.Lower.Value, size)
}

// WithinGap reports whether the plan has a gap, and the bounds are that close.
func (p Plan) WithinGap(lower, size int) bool {
	return p.Gap > 0 && 100*float64(size-lower) <= p.Gap*float64(lower)
}

func (p Plan) report(s board.Standing) { p.Progress(s.Lower.Value, len(s.Phrases), s.Lower.By) }
