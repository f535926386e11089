package lagrange

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

type section struct {
	paths.Stretch
	paths.Layout
	shares     []float32 // by node
	path       []int32   // the cheapest path's ends that the section owns
	pathShares []float32
	charged    []int32 // the accounts of the rectangles that hold a phrase of that path
}

// workspace is what a goroutine needs to work on one section after another.
type workspace struct {
	paths.Workspace
	covers []paths.Span // by node: the start and end of the path's phrase that reaches it
	found  []int32
}

// addDemands adds the demands that a phrase of the stretch can have. Given accounts, it leaves out those without a
// price.
func (w *workspace) addDemands(where paths.Stretch, constraints []ranges.Constraint, explicit int32, accounts []int32) {
	from, to := flat.PlacesBetween(constraints, where.From+1-explicit*(1+ranges.MostStairOccurrences),
		where.To-explicit, func(c ranges.Constraint) int32 { return c.A })
	for id := from; id < to; id++ {
		c := &constraints[id]
		end := c.A + c.Rise + explicit
		if (accounts == nil || accounts[2*id] > 0) && where.From < end && end <= where.To {
			w.Rectangles = append(w.Rectangles, c.Demand(explicit, int32(id)))
		}
	}
}

// follow lists the ends of the last sweep's path, and moves the shares towards it.
func (w *workspace) follow(s *section, weight float32) {
	for i, share := range s.shares {
		s.shares[i] = share*(1-weight) + tiny
	}
	s.path = s.path[:0]
	s.pathShares = s.pathShares[:0]
	for end := s.Size() - 1; end > 0; end = w.Starts[end] {
		s.shares[end] += weight
		if s.Owned.Has(s.Last(end)) {
			s.path = append(s.path, s.Last(end))
			s.pathShares = append(s.pathShares, s.shares[end])
		}
	}
	slices.Reverse(s.path)
	slices.Reverse(s.pathShares)
}

// hits lists the rectangles that hold a phrase of the last sweep's path, among those with owned ends. The list is
// valid until the next call.
func (w *workspace) hits(s *paths.Layout, owned paths.Span) []int32 {
	w.covers = flat.Resized(w.covers, int(s.Size()))
	covers := w.covers
	starts := w.Starts
	// These loops are written so that they need no branch that cannot be predicted.
	phrase := paths.Span{First: s.Size() - 1}
	for i := s.Size() - 1; i > 0; i-- {
		start, end := starts[i], phrase.Last
		if i != phrase.First {
			start = phrase.First
		}
		if i == phrase.First {
			end = i
		}
		phrase = paths.Span{First: start, Last: end}
		covers[i] = phrase
	}
	w.found = flat.Resized(w.found, len(s.Rectangles)+1)
	hits := w.found
	found := int32(0)
	first, last := s.NodeAt(owned.First-1)+1, s.NodeAt(owned.Last)
	for i := range s.Rectangles {
		r := &s.Rectangles[i]
		phrase := covers[r.FirstEnd]
		hits[found] = int32(i)
		outside := (phrase.First - r.FirstStart) | (r.LastStart - phrase.First) | (r.LastEnd - phrase.Last)
		unowned := (r.FirstEnd - first) | (last - r.FirstEnd)
		found += 1 + (outside|unowned)>>31
	}
	return hits[:found]
}
