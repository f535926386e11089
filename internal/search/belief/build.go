package belief

import (
	"math"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/internal/search/pace"
)

// Building a graph. The events are sorted into boughs (boughs.go), and each walks up the tree twice. The first walk
// only counts, so that the largest arrays need not grow.

const (
	linksInATask = 1 << 14

	// Up to this size, old graphs add little to the peak of memory, and giving them back would only take time.
	roomyBytes = 400 << 20
	// A graph holds so much while it is built, beside the one that it replaces.
	bytesPerLink  = 70
	bytesPerEvent = 30
	bytesPerVisit = 20

	workPerSorted   = 30
	workPerWalk     = 30
	workPerMeasured = 20
)

// treeNode keeps what a walk reads of a node in one cache line.
type treeNode struct {
	parent, depth int32
	expected      float32 // ends below it so far; infinite in the trunk
}

func (n treeNode) inTrunk() bool { return n.expected > math.MaxFloat32 }

type graphBuilder struct {
	*graph
	explicit            int32
	enough              float32
	treeNodes           []treeNode
	aboveCopy, aboveEnd []int32 // by link: the lowest node
	walks               []walk  // by event
	depths              []int32 // by visit
}

// walk is where an event starts, and how likely it is.
type walk struct {
	above  int32
	chance float32
}

// build takes the places in rising order, from 0 to the text's length. It returns false if it was stopped,
// or if the graph would not fit.
func (g *graph) build(x *index.Index, enough float32, team pace.Team) bool {
	if bytes := int64(Bytes(x) * len(g.places)); bytes > roomyBytes || g.memory > 0 && bytes > g.memory/4 {
		memory.Recycle(bytes)
		defer memory.Recycle(bytes)
	}
	g.links = memory.Large[link](len(g.places))
	if x.Explicit > 0 {
		g.marks = memory.Large[visits](len(g.places))
	}
	b := &graphBuilder{graph: g, explicit: x.Explicit, enough: enough}
	b.measureWidths()
	if !b.sample(x, team) {
		return false
	}
	b.sortEvents()
	if !team.Pace(workPerSorted*len(g.places)) || !b.walkAll(b.count, team) || !b.fits() {
		return false
	}
	b.placeVisits()
	return b.walkAll(b.visit, team) && team.Each((len(g.links)-2)/linksInATask+1, func(_, i int) int {
		return b.measureSpans(1+i*linksInATask, min(len(g.links), 1+(i+1)*linksInATask))
	})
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

func (b *graphBuilder) sample(x *index.Index, team pace.Team) (going bool) {
	positions := memory.Large[int32](len(b.places) - 1)
	for i, p := range b.places[1:] {
		positions[i] = p.Position
	}
	var sampled *suffixtree.Tree
	sampled, b.aboveCopy, b.aboveEnd = suffixtree.SampleEnds(x, positions, team.Pace)
	if sampled == nil {
		return false
	}
	b.treeNodes = memory.Large[treeNode](len(sampled.Nodes))
	mostLeaves := mostLeavesOfABough(len(sampled.Above))
	for v, node := range sampled.Nodes {
		b.treeNodes[v] = treeNode{parent: node.Parent, depth: node.Depth}
		if v == suffixtree.Root || len(sampled.Ends(int32(v))) > mostLeaves {
			b.treeNodes[v].expected = float32(math.Inf(1))
		}
	}
	b.boughs = divideIntoBoughs(b.treeNodes)
	return true
}

// walkAll lets each bough's events walk in the text's order.
func (b *graphBuilder) walkAll(walkUp func(event int32), team pace.Team) bool {
	return team.Each(len(b.boughs), func(_, i int) int {
		own := b.boughs[i]
		for v := own.firstNode; v < own.endNode; v++ {
			if !b.treeNodes[v].inTrunk() {
				b.treeNodes[v].expected = 0
			}
		}
		for event := own.firstEvent; event < own.endEvent; event++ {
			walkUp(event)
		}
		return workPerWalk * int(own.endEvent-own.firstEvent)
	})
}

// pass reports whether an event has a visit at a node below its top. A copy alone has no use for one that nothing can
// have marked.
func (w walk) pass(node *treeNode, marking bool) bool {
	if marking {
		node.expected += w.chance
	}
	return marking || node.expected > 0
}

func (b *graphBuilder) count(event int32) {
	nodes := b.treeNodes
	w := b.walks[event]
	marking := b.marking[event]
	count := int32(1)
	for node := &nodes[w.above]; node.expected < b.enough; node = &nodes[node.parent] {
		count += flat.Count(w.pass(node, marking))
	}
	b.firstVisits[event+1] = count
}

// fits checks the counts of the first walks against the memory. In runs of a symbol an event has thousands of visits,
// not the usual few.
func (b *graphBuilder) fits() bool {
	visits := int64(0)
	for _, count := range b.firstVisits {
		visits += int64(count)
	}
	b.excess = float64(visits) / math.MaxInt32
	if b.memory > 0 {
		bytes := bytesPerLink*int64(len(b.links)) + bytesPerEvent*int64(len(b.firstVisits)) + bytesPerVisit*visits
		b.excess = max(b.excess, float64(bytes)/float64(b.memory))
	}
	return b.excess <= 1
}

// placeVisits turns those counts into places, and allocates the visits.
func (b *graphBuilder) placeVisits() {
	total := int32(0)
	for event, count := range b.firstVisits {
		total += count
		b.firstVisits[event] = total
	}
	b.spans = memory.Large[uint16](int(total))
	b.nodes = memory.Large[int32](int(total))
	b.depths = memory.Large[int32](int(total))
	b.in = memory.Large[float32](int(total))
}

func (b *graphBuilder) visit(event int32) {
	nodes := b.treeNodes
	w := b.walks[event]
	marking := b.marking[event]
	v := w.above
	for visit := b.firstVisits[event]; visit < b.firstVisits[event+1]; v = nodes[v].parent {
		b.nodes[visit] = v
		b.depths[visit] = nodes[v].depth
		visit += flat.Count(nodes[v].expected >= b.enough || w.pass(&nodes[v], marking))
	}
}

// measureSpans first turns the events of the links from..to-1 into their visits.
func (b *graphBuilder) measureSpans(from, to int) (work int) {
	for at := from; at < to; at++ {
		l := &b.links[at]
		l.endVisit = b.firstVisits[l.firstVisit+1]
		l.firstVisit = b.firstVisits[l.firstVisit]
		if b.marks != nil {
			b.marks[at] = b.visitsOf(b.marks[at].from)
		}
	}
	for at := int32(from); int(at) < to; at++ {
		if at%linksAhead == 1 {
			readAhead(b.depths, b.links, nil, at)
		}
		p := b.places[at]
		l := b.links[at]
		start := at - l.width
		for visit := l.firstVisit; visit < l.endVisit; visit++ {
			earliest := max(p.earliest, p.Position-max(1, b.depths[visit]+b.explicit))
			for start < at && b.places[start].Position < earliest {
				start++
			}
			b.spans[visit] = uint16(at - start)
		}
	}
	return workPerMeasured * (to - from)
}
