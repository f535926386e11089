package improve

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
)

// How much the solver is asked to choose among. That grows while it copes, and shrinks when it does not.

const (
	// mostMerged is how many recent parsings are merged with the best.
	mostMerged = 4
	// A merge may take half the work that its parsing took, or this much if that is more.
	workOfShortMerge = 200_000_000
	// Without a guide, the solver chooses among at most this many ends at once.
	largestMerged = 6000

	firstTolerance = 0.2
	leastTolerance = 0.005
	mostTolerance  = 0.5
	toleranceStep  = 1.25
	workPerRounded = 100_000 // A rounding may take this much for each phrase.
	// The solver has coped if at most one end in this many lay in a part that it did not finish.
	unsolvedPart = 4
	// A rounding was far too easy if it could have been made this many times within its budget.
	easyPart = 50
)

// Merger makes one [Merge] after another.
type Merger struct {
	index  *index.Index
	merged int // The solver has coped with this many recent parsings.
}

// NewMerger starts with one parsing beside the best.
func NewMerger(x *index.Index) *Merger { return &Merger{x, 1} }

// Merge takes recent parsings, the latest first, and the work that this one took.
func (m *Merger) Merge(best []int32, recent [][]int32, work int, seed uint64, working pace.Func) []int32 {
	effort := Effort{Budget: max(workOfShortMerge, work/2), LargestPart: largestMerged, Seed: seed, Pace: working}
	outcome := Merge(m.index, best, slices.Clone(recent[:min(len(recent), m.merged)]), effort)
	m.merged = min(m.merged+1, mostMerged)
	if outcome.Unsolved > 0 {
		m.merged = max(1, m.merged/2)
	}
	return outcome.Ends
}

// Rounder makes one [Round] after another.
type Rounder struct {
	index     *index.Index
	tolerance float32
}

// NewRounder starts with a tolerance at which few ends are free.
func NewRounder(x *index.Index) *Rounder { return &Rounder{x, firstTolerance} }

// Round returns a parsing that is no larger than the best.
func (r *Rounder) Round(best []int32, shares []paths.Share, seed uint64, working pace.Func) []int32 {
	meter := &pace.Meter{Team: working}
	effort := Effort{Budget: workPerRounded * len(best), LargestPart: math.MaxInt, Seed: seed, Pace: meter.Pace}
	outcome := Round(r.index, best, shares, r.tolerance, effort)
	switch {
	case unsolvedPart*outcome.Unsolved > outcome.Free:
		r.tolerance = min(mostTolerance, r.tolerance*toleranceStep*toleranceStep)
	case easyPart*meter.Work() < int64(effort.Budget):
		r.tolerance = max(leastTolerance, r.tolerance/2)
	default:
		r.tolerance = max(leastTolerance, r.tolerance/toleranceStep)
	}
	return outcome.Ends
}
