package check

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/lzend/lzend/internal/base/bitset"
)

// Cheapest paths, from left to right and one segment of ends at a time. Positions between two edges of the segment's
// rectangles or windows are alike, and make one node. A phrase within a node lies in no rectangle, so leaving it out
// makes no path dearer. Of the earlier segments only the costs are kept, as far back as a phrase can start.

// pathCosts bounds from below what a path costs up to each of some positions. A cost holds up to the next first.
type pathCosts struct {
	firsts []int32
	costs  []int64
}

func (p *pathCosts) placeOf(position int32) int {
	after, _ := slices.BinarySearch(p.firsts, position+1)
	return after - 1
}

func (p *pathCosts) at(position int32) int64 { return p.costs[p.placeOf(position)] }

// change adds to what it costs to start at some nodes, for the phrases that end at its node or later.
type change struct{ firstStart, lastStart, amount int32 }

// sweep holds the paths that end up to done.
type sweep struct {
	pathCosts
	done    int32
	oldest  int32        // No phrase that ends later starts before this.
	windows []WindowLine // Those that end later are left, by their ends.
	waiting []rectangle  // These have ends after done.

	edges bitset.Sparse // It has the first position of each node, counted from oldest.
}

// cheapestPaths returns the costs of the last batch's positions.
func (g graph) cheapestPaths(ctx context.Context) (pathCosts, error) {
	s := &sweep{pathCosts: pathCosts{[]int32{0}, []int64{g.toll}}}
	s.windows = slices.SortedFunc(slices.Values(g.windows), func(a, b WindowLine) int { return cmp.Compare(a.E, b.E) })
	added := 0
	for b := range g.batches {
		s.waiting = append(s.waiting, b.rectangles...)
		added += len(b.rectangles)
		// A segment has more rectangles than there are old costs, or going through those would take most of the time.
		if b.last == s.done || added < len(s.costs) && b.last < g.length {
			continue
		}
		if err := allowBytes(bytesPerRectangle * int64(len(s.waiting)+len(s.costs))); err != nil {
			return pathCosts{}, err
		}
		if err := s.advance(ctx, b.last); err != nil {
			return pathCosts{}, err
		}
		added = 0
	}
	return s.pathCosts, nil
}

func (s *sweep) node(position int32) int32 { return s.edges.Below(max(0, position-s.oldest)+1) - 1 }

// advance finds the costs up to a later position.
func (s *sweep) advance(ctx context.Context, last int32) error {
	within := sort.Search(len(s.windows), func(i int) bool { return s.windows[i].E > last })
	windows := s.windows[:within]
	rectangles := s.takeRectangles(last)
	firsts := s.findNodes(last, windows, rectangles)
	changes, firstChange := s.sortChanges(rectangles, len(firsts))

	costs := make([]int64, len(firsts))
	starts := newStartCosts(int32(len(firsts)))
	earliest := s.oldest
	old := s.placeOf(s.oldest)
	for i := range int32(len(firsts)) {
		for ; len(windows) > 0 && windows[0].E <= firsts[i]; windows = windows[1:] {
			earliest = max(earliest, windows[0].S+1)
		}
		for _, c := range changes[firstChange[i]:firstChange[i+1]] {
			starts.add(c.firstStart, c.lastStart, int64(c.amount))
		}
		if firsts[i] > s.done {
			costs[i] = starts.least(s.node(earliest), i) + Unit
		} else {
			if old+1 < len(s.firsts) && s.firsts[old+1] == firsts[i] {
				old++
			}
			costs[i] = s.costs[old]
		}
		starts.add(i, i, costs[i])
		if i%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	s.pathCosts = merged(firsts, costs)
	s.done = last
	s.oldest = earliest
	s.windows = s.windows[within:]
	return nil
}

// takeRectangles returns those parts of the waiting rectangles that hold phrases of the segment up to a position.
func (s *sweep) takeRectangles(last int32) []rectangle {
	parts := make([]rectangle, 0, len(s.waiting))
	later := s.waiting[:0]
	for _, r := range s.waiting {
		if r.lastEnd > last {
			later = append(later, r)
		}
		if r.firstEnd <= last && r.lastStart >= s.oldest {
			parts = append(parts, rectangle{
				max(r.firstStart, s.oldest), r.lastStart, max(r.firstEnd, s.done+1), min(r.lastEnd, last), r.amount,
			})
		}
	}
	s.waiting = later
	return parts
}

// findNodes returns the first position of each.
func (s *sweep) findNodes(last int32, windows []WindowLine, rectangles []rectangle) []int32 {
	s.edges.Reset(last + 1 - s.oldest)
	add := func(position int32) { s.edges.Add(max(0, position-s.oldest)) }
	for _, first := range s.firsts[s.placeOf(s.oldest):] {
		add(first)
	}
	add(s.done + 1)
	add(last + 1)
	for _, w := range windows {
		add(w.S + 1)
		add(w.E)
	}
	for _, r := range rectangles {
		add(r.firstStart)
		add(r.lastStart + 1)
		add(r.firstEnd)
		add(r.lastEnd + 1)
	}
	count := s.edges.Count()
	return s.edges.AppendTo(make([]int32, 0, count), s.oldest)[:count-1]
}

// sortChanges gives each rectangle a change where it opens and one where it has closed. Those of
// node i are changes[first[i]:first[i+1]].
func (s *sweep) sortChanges(rectangles []rectangle, nodes int) (changes []change, first []int) {
	first = make([]int, nodes+2)
	for i, r := range rectangles {
		r = rectangle{s.node(r.firstStart), s.node(r.lastStart), s.node(r.firstEnd), s.node(r.lastEnd), r.amount}
		first[r.firstEnd]++
		first[r.lastEnd+1]++
		rectangles[i] = r
	}
	for i := 1; i < len(first); i++ {
		first[i] += first[i-1]
	}
	changes = make([]change, first[len(first)-1])
	for _, r := range rectangles {
		first[r.firstEnd]--
		first[r.lastEnd+1]--
		changes[first[r.firstEnd]] = change{r.firstStart, r.lastStart, r.amount}
		changes[first[r.lastEnd+1]] = change{r.firstStart, r.lastStart, -r.amount}
	}
	return changes, first
}

// merged joins neighbours of the same cost.
func merged(firsts []int32, costs []int64) pathCosts {
	p := pathCosts{firsts[:0], costs[:0]}
	for i, cost := range costs {
		if i == 0 || cost != p.costs[len(p.costs)-1] {
			p.firsts = append(p.firsts, firsts[i])
			p.costs = append(p.costs, cost)
		}
	}
	return p
}
