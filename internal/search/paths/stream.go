package paths

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/search/pace"
)

// Stream finds the cost of the cheapest path exactly, one segment of ends after another. Unlike a stretch, a segment
// may be far shorter than a phrase. Of the earlier ones it keeps only the costs, and those only where they change. That
// is in few places if most supplies are of no use, so millions of them take little memory. It keeps no paths.
type Stream struct {
	Windows  Windows
	Accounts []int32
	// Rectangles is where the caller appends those whose first ends are in the next segment.
	Rectangles []Rectangle
	// Useful is told of rectangles that earn on the cheapest path to some position, by their accounts and first ends.
	Useful func(account, firstEnd int32)

	builder Builder
	layout  Layout
	sweeper Sweeper
	// A cost holds up to each of these positions, the last of which is where the segments so far end.
	lasts []Share
	costs []int64
	turns []int32 // At these nodes of the latest segment the cost changes.
}

// Held is how many costs are kept from the earlier segments.
func (s *Stream) Held() int { return len(s.costs) }

// Cost is that of the cheapest path to where the segments so far end.
func (s *Stream) Cost() Cost { return Cost(s.costs[len(s.costs)-1]) }

// Advance takes the segment up to a later position, and returns false if it was stopped.
func (s *Stream) Advance(to int32, working pace.Func) bool {
	if s.costs == nil {
		s.lasts = []Share{{}}
		s.costs = []int64{0}
	}
	done := s.lasts[len(s.lasts)-1].Position
	from := s.Windows.Earliest(done + 1)
	s.builder.Rectangles = append(s.builder.Rectangles[:0], s.Rectangles...)
	s.Rectangles = slices.DeleteFunc(s.Rectangles, func(r Rectangle) bool { return r.LastEnd <= to })
	for i := range s.Rectangles {
		s.Rectangles[i].FirstEnd = to + 1
	}
	old, _ := flat.PlacesBetween(s.lasts, from, done, func(last Share) int32 { return last.Position })
	l := &s.layout
	work := s.builder.LayOut(l, from, to, s.Windows, s.lasts[old:])
	s.sweeper.Given = s.sweeper.Given[:0]
	for node := int32(0); l.Firsts[node] <= done; node++ {
		old += int(flat.Count(s.lasts[old].Position < l.Firsts[node]))
		s.sweeper.Given = append(s.sweeper.Given, s.costs[old])
	}
	work += s.sweeper.Sweep(l, s.Accounts)
	s.keepCosts()
	s.tellUseful(done)
	return working(work)
}

func (s *Stream) keepCosts() {
	s.lasts = s.lasts[:0]
	s.costs = s.costs[:0]
	s.turns = s.turns[:0]
	for node, cost := range s.sweeper.Costs {
		if node+1 == len(s.sweeper.Costs) || cost != s.sweeper.Costs[node+1] {
			s.lasts = append(s.lasts, Share{Position: s.layout.Last(int32(node))})
			s.costs = append(s.costs, cost)
			s.turns = append(s.turns, int32(node+1))
		}
	}
}

// tellUseful looks only where the cost changes, and leaves out the rectangles that may have begun in an earlier
// segment.
func (s *Stream) tellUseful(done int32) {
	l := &s.layout
	for _, r := range l.Rectangles {
		if s.Accounts[r.Account] >= 0 || l.Firsts[r.FirstEnd] <= done+1 {
			continue
		}
		at, _ := slices.BinarySearch(s.turns, r.FirstEnd)
		if end := s.turns[at]; end <= r.LastEnd && r.Holds(s.sweeper.Starts[end], end) {
			s.Useful(r.Account, l.Firsts[r.FirstEnd])
		}
	}
}
