package lagrange

import (
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

// An evaluator lays out stretches of the text with all supplies of the constraints that have a price.
// In a collection those are many, so no layout is kept.

const workPerSupply = 50

type evaluator struct {
	index       *index.Index
	resources   Resources
	constraints []ranges.Constraint
	accounts    []int32
	windows     paths.Windows
	listing     *listing
}

func (v *evaluator) priced() (ids []int32) {
	for id := range int32(len(v.constraints)) {
		if v.accounts[2*id] > 0 {
			ids = append(ids, id)
		}
	}
	return ids
}

// occurrenceEnds is where an occurrence may end whose range starts in one of some stretches.
func (v *evaluator) occurrenceEnds(stretches ...paths.Stretch) paths.Span {
	ends := paths.Span{First: v.index.N}
	for _, s := range stretches {
		ends.First = min(ends.First, max(1, s.From+1-ranges.MostStairOccurrences*v.index.Explicit))
		ends.Last = max(ends.Last, s.To)
	}
	return ends
}

// stretches divides the text at the ends of a path.
func (v *evaluator) stretches(path []int32) []paths.Stretch {
	return paths.Divide(v.index, path, v.windows, v.listing.sample(), v.resources.Size())
}

// draw puts the rectangles of a stretch into a workspace. It returns false if it was stopped.
func (v *evaluator) draw(w *workspace, where paths.Stretch, working pace.Func) (going bool) {
	w.Rectangles = w.Rectangles[:0]
	w.addDemands(where, v.constraints, v.index.Explicit, v.accounts)
	ends := v.occurrenceEnds(where)
	around := v.listing.around(ends)
	for i, o := range around {
		if !working.Round(int32(i+1), int32(len(around)), workPerSupply) {
			return false
		}
		if !ends.Has(o.end) {
			continue
		}
		c := &v.constraints[o.constraint]
		if s := c.SupplyAt(v.index, o.end, o.constraint); where.From < s.First && s.First <= where.To {
			w.Rectangles = s.AppendTo(w.Rectangles, &c.Extent, v.index.Explicit)
		}
	}
	return true
}

// sighting is what the sweep of a stretch has found.
type sighting struct {
	seams    paths.Seams
	taken    []takenSupply
	finished bool
}

// takenSupply is one that the cheapest path earns from.
type takenSupply struct{ constraint, first int32 }

// sweep gives way between its stages, since a stretch of few phrases cannot be divided and may have millions of
// supplies.
func (v *evaluator) sweep(w *workspace, where paths.Stretch, found *sighting, working pace.Func) {
	s := &w.evaluated
	s.Stretch = where
	w.Pace = working
	swept := v.draw(w, where, working) && working(w.LayOut(&s.Layout, where.From, where.To, v.windows, nil)) &&
		working(w.Sweep(&s.Layout, v.accounts))
	w.Pace = nil
	if !swept {
		return
	}
	found.finished = true
	w.listHits(s)
	found.seams = w.Seams(&s.Layout, where, v.windows)
	for _, hit := range s.hits {
		if r := s.Rectangles[hit]; v.accounts[r.Account] < 0 {
			found.taken = append(found.taken, takenSupply{r.Account / 2, s.Firsts[r.FirstEnd]})
		}
	}
}
