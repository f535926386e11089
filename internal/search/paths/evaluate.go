package paths

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/search/pace"
)

// Workspace holds what one core needs to find the cheapest paths of one stretch after another.
type Workspace struct {
	Builder
	Through
	Layout Layout
}

// Evaluation finds the cost of the cheapest path through a text, by joining its stretches from left to right. No path
// through the stretches so far is cheaper than Cost.
type Evaluation struct {
	Team     pace.Team
	Windows  Windows
	Accounts []int32
	// Draw returns a worker's workspace with the rectangles of a stretch, or nil if it was stopped.
	Draw func(worker, stretch int) *Workspace
	// Read is called once that workspace holds the cheapest paths to all nodes. It returns its own work.
	Read func(worker, stretch int) (work int)

	Cost int64
	last profile
}

// Add sweeps the next stretches side by side, and returns false if it was stopped. Draw and Read get their places in
// this list.
func (e *Evaluation) Add(stretches []Stretch) bool {
	swept := make([]*seams, len(stretches))
	going := e.Team.Each(len(stretches), func(worker, i int) int {
		w := e.Draw(worker, i)
		if w == nil || !e.sweep(w, stretches[i], e.Team.Inside(worker)) {
			return 0
		}
		swept[i] = w.seams(stretches[i], e.Windows)
		return e.Read(worker, i)
	})
	if !going || slices.Contains(swept, nil) {
		return false
	}
	for _, next := range swept {
		if next.first.lasts != nil {
			e.Cost += join(e.last, next.first)
		}
		e.Cost += next.cost
		e.last = next.last
	}
	return true
}

// sweep gives way between its stages, since a stretch of few phrases cannot be divided and may have millions of
// rectangles.
func (e *Evaluation) sweep(w *Workspace, s Stretch, working pace.Func) (going bool) {
	w.Pace = working
	defer func() { w.Pace = nil }()
	return working(w.LayOut(&w.Layout, s.From, s.To, e.Windows, nil)) && working(w.Sweep(&w.Layout, e.Accounts))
}

// seams holds what a stretch adds to the cost of the whole text.
type seams struct {
	first, last profile // These cover the positions from which a phrase can cross each seam.
	cost        int64   // Only the last stretch has one: that of its whole path.
}

func (w *Workspace) seams(of Stretch, windows Windows) *seams {
	s := &seams{}
	if of.Owned.First > 1 {
		s.first = w.profile(Span{windows.Earliest(of.Owned.First), of.Owned.First - 1})
	}
	if of.Owned.Last == of.To {
		s.cost = w.Costs[w.Layout.Size()-1]
	} else {
		s.last = w.profile(Span{windows.Earliest(of.Owned.Last + 1), of.Owned.Last})
	}
	return s
}

// profile holds the costs of the paths to some positions: costs[i] applies up to the position lasts[i].
type profile struct {
	lasts []int32
	costs []int64
}

func (w *Workspace) profile(zone Span) (p profile) {
	l := &w.Layout
	for i, last := l.NodeAt(zone.First), l.NodeAt(zone.Last); i <= last; i++ {
		p.lasts = append(p.lasts, min(l.Last(i), zone.Last))
		p.costs = append(p.costs, w.Costs[i])
	}
	return p
}

// join returns how much may be added to the costs of a stretch, given those of the one before it at their seam. Every
// path crosses the seam from one of these positions, so the least difference is safe.
func join(before, after profile) int64 {
	least := int64(math.MaxInt64)
	for i, j := 0, 0; i < len(before.lasts); {
		least = min(least, before.costs[i]-after.costs[j])
		last := min(before.lasts[i], after.lasts[j])
		i += int(flat.Count(before.lasts[i] == last))
		j += int(flat.Count(after.lasts[j] == last))
	}
	return least
}
