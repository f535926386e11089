package belief

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/internal/search/pace"
)

// Building a graph. Each event walks up the tree twice. The first walk only counts, so that the largest arrays need not
// grow.

const workPerSampled, workPerWalk = 150, 75

// treeNode keeps what a walk reads of a node in one cache line.
type treeNode struct {
	parent, depth int32
	expected      float32 // ends below it so far
}

type graphBuilder struct {
	*graph
	explicit            int32
	enough              float32
	nodes               []treeNode
	aboveCopy, aboveEnd []int32 // by link: the lowest node
}

// walker builds the bough that has the nodes from..to-1.
type walker struct {
	*graphBuilder
	*bough
	from, to       int32
	events, visits int
}

// build takes the places in rising order, from 0 to the text's length. It returns false if it was stopped.
func (g *graph) build(x *index.Index, enough float32, team pace.Team) bool {
	if !g.roomy {
		memory.Recycle(int64(Bytes(x) * len(g.places)))
		defer memory.Recycle(int64(Bytes(x) * len(g.places)))
	}
	g.links = make([]link, len(g.places))
	if x.Explicit > 0 {
		g.marks = make([]visits, len(g.places))
	}
	b := &graphBuilder{graph: g, explicit: x.Explicit, enough: enough}
	b.measureWidths()
	b.sample(x)
	walkers := b.newWalkers(min(team.Size(), 1+len(g.places)/eventsAtOnce))
	if !team.Pace(workPerSampled*len(g.places)) || !b.walkAll(walkers, true, team) {
		return false
	}
	b.placeVisits()
	for _, w := range walkers {
		w.firstVisits = make([]int32, 0, w.events)
		w.firstNodes = make([]int32, 1, w.events+1)
		w.marking = make([]bool, 0, w.events)
		w.bough.nodes = make([]int32, 0, w.visits-w.events)
		g.tree.boughs = append(g.tree.boughs, w.bough)
	}
	return b.walkAll(walkers, false, team)
}

func (b *graphBuilder) measureWidths() {
	start := int32(0)
	for at := int32(1); int(at) < len(b.places); at++ {
		start = max(start, at-widestSpan)
		for start < at-1 && b.places[start].Position < b.places[at].earliest {
			start++
		}
		b.links[at].width = at - start
	}
}

func (b *graphBuilder) sample(x *index.Index) {
	positions := make([]int32, len(b.places)-1)
	for i, p := range b.places[1:] {
		positions[i] = p.Position
	}
	var sampled *suffixtree.Tree
	sampled, b.aboveCopy, b.aboveEnd = suffixtree.SampleEnds(x, positions)
	b.nodes = memory.Scattered[treeNode](len(sampled.Nodes))
	for v, node := range sampled.Nodes {
		b.nodes[v] = treeNode{parent: node.Parent, depth: node.Depth}
	}
	b.treeNodes = len(b.nodes)
}

// newWalkers divides the children of the root as evenly as their order allows.
func (b *graphBuilder) newWalkers(wanted int) (walkers []*walker) {
	var borders []int32
	for v, node := range b.nodes {
		if node.parent == suffixtree.Root {
			borders = append(borders, int32(v))
		}
	}
	borders = append(borders, int32(len(b.nodes)))
	from := int32(0)
	for part := 1; part <= wanted; part++ {
		even := int32(part * len(b.nodes) / wanted)
		at, _ := slices.BinarySearch(borders, even)
		if at > 0 && even-borders[at-1] < borders[at]-even {
			at--
		}
		if borders[at] > from {
			walkers = append(walkers, &walker{graphBuilder: b, bough: &bough{}, from: from, to: borders[at]})
			from = borders[at]
		}
	}
	return walkers
}

func (b *graphBuilder) walkAll(walkers []*walker, counting bool, team pace.Team) bool {
	for v := range b.nodes {
		b.nodes[v].expected = 0
	}
	b.nodes[suffixtree.Root].expected = b.enough
	links := int32(len(b.places))
	going := true
	for from := int32(1); going && from < links; from += eventsAtOnce {
		to := min(links, from+eventsAtOnce)
		going = team.Each(len(walkers), func(_, i int) int { return walkers[i].walkLinks(from, to, counting) })
	}
	return going
}

// placeVisits takes the counts that the first walks have left.
func (b *graphBuilder) placeVisits() {
	total := int32(0)
	for at := range b.links {
		l := &b.links[at]
		l.firstVisit = total
		total += l.endVisit
		l.endVisit = total
		if b.marks != nil {
			b.marks[at] = visits{total, total + b.marks[at].to}
			total = b.marks[at].to
		}
	}
	b.spans = make([]uint16, total)
	b.graph.nodes = make([]int32, total)
	b.in = make([]float32, total)
}

// event is a phrase's copy, its end, or both where they are at one leaf.
type event struct {
	link          int32
	copies, marks bool
	above         int32 // the lowest node
}

// appendEvents lists those of a link in the order of their leaves. A copy comes before an end at the same leaf,
// which cannot be its source.
func (b *graphBuilder) appendEvents(events []event, at int32) []event {
	if b.explicit == 0 {
		return append(events, event{at, true, true, b.aboveEnd[at]})
	}
	position := b.places[at].Position
	if at == 1 || b.places[at-1].Position+1 < position {
		events = append(events, event{at, true, false, b.aboveCopy[at]})
	}
	if int(at)+1 < len(b.places) && b.places[at+1].Position == position+1 {
		events = append(events, event{at + 1, true, false, b.aboveCopy[at+1]})
	}
	return append(events, event{at, false, true, b.aboveEnd[at]})
}

func (w *walker) walkLinks(from, to int32, counting bool) (work int) {
	events := make([]event, 0, 3*eventsAhead)
	for ; from < to; from += eventsAhead {
		events = events[:0]
		for at := from; at < min(to, from+eventsAhead); at++ {
			events = w.appendEvents(events, at)
		}
		own := w.keepOwn(events)
		for _, e := range own {
			if counting {
				w.count(e)
			} else {
				w.walk(e)
			}
		}
		work += workPerWalk * len(own)
	}
	return work
}

// keepOwn also reads their nodes ahead.
func (w *walker) keepOwn(events []event) []event {
	kept := int32(0)
	for _, e := range events {
		events[kept] = e
		kept += flat.Count(uint32(e.above-w.from) < uint32(w.to-w.from))
	}
	nodes := w.graphBuilder.nodes
	sum := int32(0)
	for _, e := range events[:kept] {
		sum += nodes[nodes[nodes[e.above].parent].parent].depth
	}
	w.sink = uint64(sum)
	return events[:kept]
}

// pass reports whether an event has a visit at a node below its top. A copy alone has no use for one that nothing can
// have marked.
func (e event) pass(node *treeNode, chance float32) bool {
	if e.marks {
		node.expected += chance
	}
	return e.marks || node.expected > 0
}

func (w *walker) count(e event) {
	nodes := w.graphBuilder.nodes
	chance := w.places[e.link].chance
	count := int32(1)
	for node := &nodes[e.above]; node.expected < w.enough; node = &nodes[node.parent] {
		count += flat.Count(e.pass(node, chance))
	}
	if e.copies {
		w.links[e.link].endVisit = count
	} else {
		w.marks[e.link].to = count
	}
	w.events++
	w.visits += int(count)
}

func (w *walker) walk(e event) {
	nodes := w.graphBuilder.nodes
	p := w.places[e.link]
	visit := w.links[e.link].firstVisit
	start := e.link - w.links[e.link].width
	if !e.copies {
		visit = w.marks[e.link].from
		start = e.link
	}
	w.firstVisits = append(w.firstVisits, visit)
	w.marking = append(w.marking, e.marks)
	for v, top := e.above, false; !top; v = nodes[v].parent {
		top = nodes[v].expected >= w.enough
		if !top && !e.pass(&nodes[v], p.chance) {
			continue
		}
		earliest := max(p.earliest, p.Position-max(1, nodes[v].depth+w.explicit))
		for start < e.link && w.places[start].Position < earliest {
			start++
		}
		w.spans[visit] = uint16(e.link - start)
		w.graph.nodes[visit] = v
		visit++
		if !top {
			w.bough.nodes = append(w.bough.nodes, v)
		}
	}
	w.firstNodes = append(w.firstNodes, int32(len(w.bough.nodes)))
}
