package belief

import (
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/internal/search/pace"
)

// The factor graph: the chain and the tree on a set of positions, joined by their visits.

// surelyMarked is the expected number of earlier ends below a node from which on it counts as marked.
// Walks stop there, which halves their length.
const surelyMarked = 6

const workPerPosition = 300

// place is a position that takes part.
type place struct {
	Place
	earliest int32   // the first position at which a phrase that ends here can start
	chance   float32 // of an end: the highest of late
}

type graph struct {
	places []place // by link
	chain
	tree      tree
	treeNodes int
}

// treeNode keeps what a walk reads of a node in one cache line.
type treeNode struct {
	parent, depth int32
	expected      float32 // ends below it so far
}

type graphBuilder struct {
	*graph
	explicit int32
	nodes    []treeNode
	enough   float32
}

// firstGraph lets every phrase have a source. It returns nil if it was stopped.
func firstGraph(x *index.Index, given []Place, enough float32, working pace.Func) *graph {
	const firstChance = 0.1 // about one position in ten is an end in new text
	places := make([]place, len(given)+1)
	places[0].chance = 1
	for i, p := range given {
		places[i+1] = place{p, p.Position - x.Longest(p.Position), firstChance}
	}
	g := newGraph(x, places, enough, working)
	if g == nil {
		return nil
	}
	g.allocate()
	for event := range g.tree.marking {
		out := g.out[g.tree.firstVisits[event]:g.tree.firstVisits[event+1]]
		for i := range out {
			out[i] = 1 / float32(len(out))
		}
	}
	return g
}

// newGraph takes the places in rising order, from 0 to the text's length. It returns nil if it was stopped.
func newGraph(x *index.Index, places []place, enough float32, working pace.Func) *graph {
	g := &graph{places: places}
	memory.Recycle(int64(Bytes(x) * len(places)))
	defer memory.Recycle(int64(Bytes(x) * len(places)))
	g.links = make([]link, len(places))
	b := graphBuilder{graph: g, explicit: x.Explicit, enough: enough}
	aboveCopy, aboveEnd := b.sample(x)
	if x.Explicit > 0 {
		g.marks = make([]visits, len(places))
	}
	// The first walk only counts, so that the largest arrays need not grow.
	count := int32(0)
	for _, counting := range []bool{true, false} {
		if !counting {
			g.tree.nodes, g.spans = make([]int32, 0, count), make([]uint16, 0, count)
			events := (len(places) - 1) << x.Explicit
			g.tree.firstVisits, g.tree.marking = make([]int32, 0, events+1), make([]bool, 0, events)
			for v := range b.nodes {
				b.nodes[v].expected = 0
			}
		}
		b.nodes[suffixtree.Root].expected = enough
		last := int32(len(places) - 1)
		for e := range b.events {
			above := aboveEnd
			if !e.marks {
				above = aboveCopy
			}
			if e.link%eventsAhead == 0 && e.marks {
				b.readAhead(aboveEnd[e.link:min(last, e.link+eventsAhead)])
				b.readAhead(aboveCopy[e.link:min(last, e.link+eventsAhead)])
			}
			count += b.walk(e, above[e.link], counting)
			if e.marks && !working.Round(e.link, last, workPerPosition/2) {
				return nil
			}
		}
	}
	g.tree.firstVisits = append(g.tree.firstVisits, int32(len(g.spans)))
	g.treeNodes, g.in = len(b.nodes), make([]float32, len(g.spans))
	return g
}

// sample builds the suffix tree, and returns by link the lowest nodes above its copy and its end.
func (b *graphBuilder) sample(x *index.Index) (aboveCopy, aboveEnd []int32) {
	positions := make([]int32, len(b.places)-1)
	for i, p := range b.places[1:] {
		positions[i] = p.Position
	}
	sampled, aboveCopy, aboveEnd := suffixtree.SampleEnds(x, positions)
	b.nodes = memory.Scattered[treeNode](len(sampled.Nodes))
	for v, node := range sampled.Nodes {
		b.nodes[v] = treeNode{parent: node.Parent, depth: node.Depth}
	}
	return aboveCopy, aboveEnd
}

func (b *graphBuilder) readAhead(lowest []int32) {
	sum := float32(0)
	for _, v := range lowest {
		sum += b.nodes[b.nodes[b.nodes[v].parent].parent].expected
	}
	b.tree.sink = uint64(sum)
}

// event is a phrase's copy, its end, or both where they are at one leaf.
type event struct {
	link          int32
	copies, marks bool
}

// events yields them in the order of their leaves. A copy comes before an end at the same leaf,
// which cannot be its source.
func (b *graphBuilder) events(yield func(event) bool) {
	last := int32(len(b.places) - 1)
	for at := int32(1); at <= last; at++ {
		if b.explicit == 0 {
			if !yield(event{at, true, true}) {
				return
			}
			continue
		}
		early := at > 1 && b.places[at-1].Position+1 == b.places[at].Position
		nextEarly := at < last && b.places[at].Position+1 == b.places[at+1].Position
		if !early && !yield(event{at, true, false}) || nextEarly && !yield(event{at + 1, true, false}) || !yield(event{at, false, true}) {
			return
		}
	}
}

// walk adds an event's visits, or only counts them.
func (b *graphBuilder) walk(e event, v int32, counting bool) (count int32) {
	p, t := b.places[e.link], &b.tree
	from, start := int32(len(t.nodes)), e.link
	if !counting && e.copies {
		start = max(b.links[e.link-1].earliest, e.link-widestSpan)
		for start < e.link && b.places[start].Position < p.earliest {
			start++
		}
		b.links[e.link].earliest = min(start, e.link-1)
	}
	for top := false; !top; {
		node := &b.nodes[v]
		top = node.expected >= b.enough
		// A copy alone has no use for a node that nothing can have marked.
		if e.marks || node.expected > 0 {
			count++
			if !counting {
				for e.copies && start < e.link && p.Position-b.places[start].Position > max(1, node.depth+b.explicit) {
					start++
				}
				if top {
					v = suffixtree.Root
				}
				t.nodes, b.spans = append(t.nodes, v), append(b.spans, uint16(e.link-start))
			}
		}
		v = node.parent
		if e.marks && !top {
			node.expected += p.chance
		}
	}
	if counting {
		return count
	}
	t.firstVisits, t.marking = append(t.firstVisits, from), append(t.marking, e.marks)
	if e.copies {
		b.links[e.link].firstVisit, b.links[e.link].endVisit = from, from+count
	} else {
		b.marks[e.link] = visits{from, from + count}
	}
	return count
}

// allocate adds what only the sums need. It comes last, when an older graph's memory is free.
func (g *graph) allocate() {
	t, widest, longest := &g.tree, int32(0), int32(0)
	for at, l := range g.links {
		widest = max(widest, int32(at)-l.earliest)
	}
	for event := range t.marking {
		longest = max(longest, t.firstVisits[event+1]-t.firstVisits[event])
	}
	g.out = make([]float32, len(g.in))
	t.in, t.out, t.state, t.cases = g.in, g.out, memory.Scattered[float64](g.treeNodes), make([]float64, longest)
	g.sums, g.chances = make([]float64, len(g.links)), make([]chance, 2*(widest+1))
	g.scratch, g.opened = make([]float64, widest+1), make([]float64, widest+1)
}

// without returns the graph without the places whose chance has stayed below the least, with the same messages.
// It uses this graph up, and returns nil if it was stopped.
func (g *graph) without(x *index.Index, least float32, working pace.Func) *graph {
	g.places[0].chance, g.places[len(g.places)-1].chance = 1, 1
	g.tree, g.out, g.sums = tree{}, nil, nil
	kept := newGraph(x, likely(g.places, least), surelyMarked, working)
	if kept == nil {
		return nil
	}
	old := int32(0)
	for at := int32(1); int(at) < len(kept.links); at++ {
		for g.places[old].Position < kept.places[at].Position {
			old++
		}
		l, visit := &kept.links[at], g.links[old].firstVisit
		l.weight = g.links[old].weight
		for v := l.firstVisit; v < l.endVisit; v++ {
			start := kept.startOf(at, v)
			for visit+1 < g.links[old].endVisit && g.startOf(old, visit+1) <= start {
				visit++
			}
			kept.in[v] = g.in[visit]
			if kept.spans[v] == 0 {
				kept.in[v] = smallest
			}
		}
		if g.marks != nil {
			for v := kept.marks[at].from; v < kept.marks[at].to; v++ {
				kept.in[v] = g.in[g.marks[old].from]
			}
		}
	}
	*g = graph{}
	kept.allocate()
	return kept
}

// startOf is the first position at which a link's phrase can start in the case of a visit.
func (g *graph) startOf(at, visit int32) int32 { return g.places[at-int32(g.spans[visit])].Position }

func likely(places []place, least float32) []place {
	size := 0
	for _, p := range places {
		size += oneIf(p.chance >= least)
	}
	kept := make([]place, 0, size)
	for _, p := range places {
		if p.chance >= least {
			kept = append(kept, p)
		}
	}
	return kept
}
