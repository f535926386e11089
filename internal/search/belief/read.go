package belief

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/internal/search/pace"
)

// Reading a parsing off, from left to right. The ends behind are fixed, so it is known which nodes are marked. The text
// ahead is summed up in their worths. The rest is a shortest path (the Viterbi algorithm), on which an end costs less
// by the worth of the nodes that it would newly mark. An end is fixed once the cheapest ways to all open places go
// through it. This needs no agreement among the places, so it gives a good parsing long before the sums have settled.

const (
	// Costs are logarithms of weights, in whole numbers. Their low bits are free for a phrase's span, so that one
	// minimum finds the cheapest start, and of those the latest.
	spanBits = 16
	costUnit = 1 << (10 + spanBits)
	// illegalCost is that of a phrase without a source, which is taken only where no other can end.
	illegalCost = 1000 * costUnit
	// The ways are traced back after so many links. Ends that are fixed later are missed as sources.
	tracingEvery = 12

	workPerWay = 50
)

// step is the last phrase of the cheapest way to a link.
type step struct {
	start   int32
	illegal bool
	traced  bool // scratch
}

type reader struct {
	*graph
	beta    float64
	marked  bitset.Set // by node
	parsing *growing.Parsing

	last int32 // the link of the last fixed end
	// By link, from that one on: the cheapest way to it.
	costs []int64
	steps []step
	path  []int32 // scratch
}

// read needs out as sumBack leaves it. It returns the ends of a legal parsing, or nil if it was stopped.
func (g *graph) read(x *index.Index, beta float64, team pace.Team) []int32 {
	r := &reader{graph: g, beta: beta, parsing: growing.New(x, 0), costs: []int64{0}, steps: []step{{}}}
	r.marked = bitset.New(g.nodeCount())
	r.marked.Add(suffixtree.Root)
	final := int32(len(g.links)) - 1
	nextTracing := int32(tracingEvery)
	working := pace.Func(team.Pace)
	for at := int32(1); at <= final; at++ {
		if at%linksAhead == 0 {
			r.readAhead(at)
		}
		r.extendTo(at)
		if at >= nextTracing && at < final {
			r.fixUpTo(r.joint(at))
			nextTracing = at + max(tracingEvery, (at-r.last)/4)
		}
		if !working.NowAndThen(&r.parsing.Work) {
			return nil
		}
	}
	r.fixUpTo(final)
	return r.parsing.Ends
}

// readAhead brings what some links need into the cache. It returns a sum only so that the compiler keeps the reading.
//
//go:noinline
func (r *reader) readAhead(from int32) (sum int32) {
	readAhead(r.nodes, r.links, r.marks, from)
	readAhead(r.out, r.links, r.marks, from)
	readAhead(r.spans, r.links, nil, from)
	for at := from; at < min(int32(len(r.links)), from+linksAhead); at++ {
		sum += flat.Count(r.marked.Has(r.nodes[r.links[at].firstVisit]))
	}
	return sum
}

func (r *reader) extendTo(at int32) {
	visit := r.deepestMarked(r.copyVisits(at))
	span := at - max(r.last, r.firstStart(at, visit))
	least := r.costs[len(r.costs)-1] + illegalCost + 1
	if span > 0 {
		least = cheapest(r.costs[len(r.costs)-int(span):])
	}
	if r.marks != nil {
		visit = r.deepestMarked(r.marks[at])
	}
	own := int64((r.beta-roughLog(float64(r.out[visit])))*(costUnit>>spanBits)) << spanBits
	chosenSpan := least & (1<<spanBits - 1)
	r.costs = append(r.costs, least-chosenSpan+own)
	r.steps = append(r.steps, step{start: at - int32(chosenSpan), illegal: span == 0})
	r.parsing.Work += workPerWay + int(span)
}

// cheapest returns the least cost, plus how far from the end it is.
func cheapest(costs []int64) int64 {
	least := int64(math.MaxInt64)
	for i, cost := range costs {
		least = min(least, cost+int64(len(costs)-i))
	}
	return least
}

// deepestMarked is the first of some visits whose node is marked, or else the last.
func (r *reader) deepestMarked(of visits) int32 {
	visit := of.from
	for visit+1 < of.to && !r.marked.Has(r.nodes[visit]) {
		visit++
	}
	return visit
}

// firstStart is the first link from which a legal phrase ends at another, given its deepest marked visit.
func (r *reader) firstStart(at, visit int32) int32 {
	start := at - int32(r.spans[visit])
	if r.marked.Has(r.nodes[visit]) {
		return start
	}
	// The sums only count the top of a walk as marked. And walks do not mark the nodes above their tops.
	end := r.places[at].Position
	for earliest := end - r.parsing.Reach(end); r.places[start].Position < earliest; {
		start++
	}
	return start
}

// joint is the last link that is on the ways to all links from which a phrase can end after the frontier.
func (r *reader) joint(frontier int32) int32 {
	firstOpen := max(r.last, frontier+1-r.links[frontier+1].width)
	joint := firstOpen
	for at := frontier; at > joint; at-- {
		if s := &r.steps[at-r.last]; s.traced || at >= firstOpen {
			s.traced = false
			r.steps[s.start-r.last].traced = true
			joint = min(joint, s.start)
		}
	}
	r.steps[joint-r.last].traced = false
	return joint
}

// fixUpTo makes ends of the way to a link.
func (r *reader) fixUpTo(link int32) {
	r.path = r.path[:0]
	for at := link; at > r.last; at = r.steps[at-r.last].start {
		r.path = append(r.path, at)
	}
	for _, at := range slices.Backward(r.path) {
		if r.steps[at-r.last].illegal {
			r.parsing.ExtendTo(r.places[at].Position)
		} else {
			r.parsing.Append(r.places[at].Position)
		}
		marks := r.markVisits(at)
		for _, v := range r.nodes[marks.from:marks.to] {
			r.marked.Add(v)
		}
	}
	r.costs = slices.Delete(r.costs, 0, int(link-r.last))
	r.steps = slices.Delete(r.steps, 0, int(link-r.last))
	r.last = link
}
