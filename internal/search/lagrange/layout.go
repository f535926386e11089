package lagrange

import (
	"sort"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/index"
)

// A layout is the graph of phrases over a stretch of the text. Positions between two edges of
// rectangles or windows are alike, and become one node; its last position stands for it. So the
// graph's size follows the constraints, not the text.

const workPerLaidOut = 25 // for each rectangle and each node

type layout struct {
	firsts     []int32     // by node: its first position; and one past the last node
	nodes      []node      // and two past the last
	rectangles []rectangle // by nodes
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

func (l *layout) size() int32 { return int32(len(l.firsts) - 1) }

func (l *layout) last(node int32) int32 { return l.firsts[node+1] - 1 }

// nodeAt is the node that holds a position.
func (l *layout) nodeAt(position int32) int32 {
	return int32(sort.Search(len(l.firsts), func(i int) bool { return l.firsts[i] > position })) - 1
}

func windowEnd(w index.Window) int32 { return w.End }

// draft is what a layout is made of, by positions.
type draft struct {
	rectangles []rectangle
	edges      bitset.Counted // counted from the layout's first position
}

// layOut makes the paths from one position to another. The rectangles must have ends between them;
// windows, which are in order, need not. Each of the shares gets a node that ends at it.
func (d *draft) layOut(l *layout, from, to int32, windows []index.Window, shares []Share) (work int) {
	windows = between(windows, from+1, to, windowEnd)
	d.edges.Reset(to + 1 - from)
	edges := d.edges.Set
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
	for i := range d.rectangles {
		r := &d.rectangles[i]
		*r = rectangle{max(r.firstStart-from, 0), max(r.lastStart-from, -1), max(r.firstEnd-from, 1), min(r.lastEnd, to) - from, r.account}
		edges.Add(r.firstStart)
		edges.Add(r.lastStart + 1)
		edges.Add(r.firstEnd)
		edges.Add(r.lastEnd + 1)
	}
	d.makeNodes(l, from, windows)
	d.placeRectangles(l)
	l.listChanges()
	return workPerLaidOut*(len(d.rectangles)+len(l.nodes)) + int(to-from)/32
}

func (d *draft) makeNodes(l *layout, from int32, windows []index.Window) {
	l.firsts = d.edges.AppendTo(resized(l.firsts, int(d.edges.Count()))[:0], from)
	l.nodes = resized(l.nodes, len(l.firsts)+1)
	clear(l.nodes)
	for _, w := range windows {
		l.nodes[d.edges.Below(w.End-from)].earliest = d.edges.Below(max(0, w.Start-from))
	}
	earliest := int32(0)
	for i := range l.firsts {
		earliest = max(earliest, l.nodes[i].earliest)
		l.nodes[i].earliest = earliest
	}
}

// placeRectangles drops those that the windows rule out.
func (d *draft) placeRectangles(l *layout) {
	edges, kept := &d.edges, int32(0)
	for _, r := range d.rectangles {
		r = rectangle{edges.Below(r.firstStart), edges.Below(r.lastStart+1) - 1, edges.Below(r.firstEnd), edges.Below(r.lastEnd+1) - 1, r.account}
		d.rectangles[kept] = r
		kept += count(r.lastStart >= l.nodes[r.firstEnd].earliest)
	}
	l.rectangles = resized(l.rectangles, int(kept))
	copy(l.rectangles, d.rectangles)
}

// listChanges sorts them by node. A rectangle whose starts the window has left behind need not close.
func (l *layout) listChanges() {
	nodes := l.nodes
	for _, r := range l.rectangles {
		nodes[r.firstEnd].firstChange++
		closed := &nodes[r.lastEnd+1]
		closed.firstChange += count(r.lastStart >= closed.earliest)
	}
	total := int32(0)
	for i := range nodes {
		total += nodes[i].firstChange
		nodes[i].firstChange = total
	}
	l.changes = resized(l.changes, int(total))
	for i, r := range l.rectangles {
		opened, closed := &nodes[r.firstEnd], &nodes[r.lastEnd+1]
		opened.firstChange--
		l.changes[opened.firstChange] = change(2 * i)
		if r.lastStart >= closed.earliest {
			closed.firstChange--
			l.changes[closed.firstChange] = change(2*i + 1)
		}
	}
}

// between returns the items, which are in order, whose position is from first to last.
func between[T comparable](items []T, first, last int32, position func(T) int32) []T {
	from, to := placesBetween(items, first, last, position)
	return items[from:to]
}

func placesBetween[T comparable](items []T, first, last int32, position func(T) int32) (from, to int) {
	from = sort.Search(len(items), func(i int) bool { return position(items[i]) >= first })
	return from, from + sort.Search(len(items)-from, func(i int) bool { return position(items[from+i]) > last })
}
