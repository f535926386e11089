package paths

import (
	"sort"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/flat"
)

// A layout is the graph of phrases over a stretch of the text. Positions between two edges of
// rectangles or windows are alike, and become one node; its last position stands for it. So the
// graph's size follows the constraints, not the text.

const workPerLaidOut = 25 // for each rectangle and each node

// Layout is that graph.
type Layout struct {
	Firsts     []int32     // by node: its first position; and one past the last node
	nodes      []node      // and two past the last
	Rectangles []Rectangle // by nodes
	changes    []change
}

type node struct {
	earliest    int32 // the first node at which a phrase that ends here may start
	firstChange int32
}

// change is twice a rectangle where it opens, and one more where it has closed.
type change uint32

func (c change) rectangle() uint32 { return uint32(c >> 1) }

func (c change) signed(amount int32) int64 { return int64(amount) * (1 - 2*int64(c&1)) }

// Size counts the nodes.
func (l *Layout) Size() int32 { return int32(len(l.Firsts) - 1) }

// Last is the last position of a node.
func (l *Layout) Last(node int32) int32 { return l.Firsts[node+1] - 1 }

// NodeAt is the node that holds a position.
func (l *Layout) NodeAt(position int32) int32 {
	return int32(sort.Search(len(l.Firsts), func(i int) bool { return l.Firsts[i] > position })) - 1
}

// Builder makes layouts, of rectangles that are by positions.
type Builder struct {
	Rectangles []Rectangle
	edges      bitset.Sparse // counted from the layout's first position
}

// LayOut makes the paths from one position to another. The rectangles must have ends between them;
// windows, which are in order, need not. Each of the shares gets a node that ends at it.
func (b *Builder) LayOut(l *Layout, from, to int32, windows Windows, shares []Share) (work int) {
	windows = flat.Between(windows, from+1, to, windowEnd)
	b.edges.Reset(to + 1 - from)
	edges := &b.edges
	for _, edge := range [...]int32{from, from + 1, to, to + 1} {
		edges.Add(edge - from)
	}
	for _, w := range windows {
		edges.Add(w.End - from)
		edges.Add(max(0, w.Start-from))
	}
	for _, share := range shares {
		edges.Add(share.Position + 1 - from)
	}
	for i := range b.Rectangles {
		r := &b.Rectangles[i]
		r.FirstStart = max(r.FirstStart-from, 0)
		r.LastStart = max(r.LastStart-from, -1)
		r.FirstEnd = max(r.FirstEnd-from, 1)
		r.LastEnd = min(r.LastEnd, to) - from
		edges.Add(r.FirstStart)
		edges.Add(r.LastStart + 1)
		edges.Add(r.FirstEnd)
		edges.Add(r.LastEnd + 1)
	}
	b.makeNodes(l, from, windows)
	b.placeRectangles(l)
	l.listChanges()
	return workPerLaidOut*(len(b.Rectangles)+len(l.nodes)) + bitset.SparseWork(to-from)
}

// NodeAt is the node that holds a position, in the layout that was last made.
func (b *Builder) NodeAt(l *Layout, position int32) int32 {
	return b.edges.Below(position+1-l.Firsts[0]) - 1
}

func (b *Builder) makeNodes(l *Layout, from int32, windows Windows) {
	l.Firsts = b.edges.AppendTo(flat.Resized(l.Firsts, int(b.edges.Count()))[:0], from)
	l.nodes = flat.Resized(l.nodes, len(l.Firsts)+1)
	clear(l.nodes)
	for _, w := range windows {
		l.nodes[b.edges.Below(w.End-from)].earliest = b.edges.Below(max(0, w.Start-from))
	}
	earliest := int32(0)
	for i := range l.Firsts {
		earliest = max(earliest, l.nodes[i].earliest)
		l.nodes[i].earliest = earliest
	}
}

// placeRectangles drops those that the windows rule out.
func (b *Builder) placeRectangles(l *Layout) {
	edges := &b.edges
	kept := int32(0)
	for i := range b.Rectangles { // field by field, which is much faster than by whole rectangles
		r := &b.Rectangles[i]
		placed := &b.Rectangles[kept]
		placed.FirstStart = edges.Below(r.FirstStart)
		placed.LastStart = edges.Below(r.LastStart+1) - 1
		placed.FirstEnd = edges.Below(r.FirstEnd)
		placed.LastEnd = edges.Below(r.LastEnd+1) - 1
		placed.Account = r.Account
		kept += flat.Count(placed.LastStart >= l.nodes[placed.FirstEnd].earliest)
	}
	l.Rectangles = flat.Resized(l.Rectangles, int(kept))
	copy(l.Rectangles, b.Rectangles)
}

// listChanges sorts them by node. A rectangle whose starts the window has left behind need not close.
func (l *Layout) listChanges() {
	nodes := l.nodes
	for i := range l.Rectangles {
		r := &l.Rectangles[i]
		nodes[r.FirstEnd].firstChange++
		closed := &nodes[r.LastEnd+1]
		closed.firstChange += flat.Count(r.LastStart >= closed.earliest)
	}
	total := int32(0)
	for i := range nodes {
		total += nodes[i].firstChange
		nodes[i].firstChange = total
	}
	l.changes = flat.Resized(l.changes, int(total))
	for i := range l.Rectangles {
		r := &l.Rectangles[i]
		opened, closed := &nodes[r.FirstEnd], &nodes[r.LastEnd+1]
		opened.firstChange--
		l.changes[opened.firstChange] = change(2 * i)
		if r.LastStart >= closed.earliest {
			closed.firstChange--
			l.changes[closed.firstChange] = change(2*i + 1)
		}
	}
}
