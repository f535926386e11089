package bounds

import (
	"math/bits"
	"sort"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/index"
)

// A layout is the graph of phrases over a stretch of the text. Positions between two edges of
// rectangles or windows are alike, and become one node; its last position stands for it. So the
// graph's size follows the constraints, not the text.

type layout struct {
	rectangles []rectangle // by positions as they are gathered, and then by nodes
	edges      bitset.Counted
	firsts     []int32 // by node: its first position; and one past the last node
	nodes      []node  // and two past the last
	changes    []change
	endCosts   []int32 // by node; a unit, except in a dive
	spare      []rectangle
}

type node struct {
	earliest    int32 // the first node at which a phrase that ends here may start
	firstChange int32
}

// change takes effect at a node: from then on, phrases that start before another pay an account.
type change struct{ before, account, amount int32 }

func resized[T node | change | int32 | int64 | float32 | bool | block | span | rectangle](slice []T, length int) []T {
	if cap(slice) < length {
		return make([]T, length, length+length/8)
	}
	return slice[:length]
}

func (l *layout) size() int32 { return int32(len(l.firsts) - 1) }

func (l *layout) last(node int32) int32 { return l.firsts[node+1] - 1 }

// nodeAt is the node that holds a position.
func (l *layout) nodeAt(position int32) int32 { return l.edges.Below(position+1-l.firsts[0]) - 1 }

func windowEnd(w index.Window) int32 { return w.End }

// build lays out the paths from one position to another. The rectangles must have ends between
// them; windows, which are in order, need not. Each of the shares gets a node that ends at it.
func (l *layout) build(from, to int32, windows []index.Window, shares []Share) {
	windows = between(windows, from+1, to, windowEnd)
	edges := l.begin(from, to)
	for _, w := range windows {
		edges.Add(w.End - from)
		edges.Add(max(0, w.Start-from))
	}
	for _, share := range shares {
		edges.Add(share.Position + 1 - from)
	}
	for _, r := range l.rectangles {
		edges.Add(r.firstStart)
		edges.Add(r.lastStart + 1)
		edges.Add(r.firstEnd)
		edges.Add(r.lastEnd + 1)
	}
	l.finish(from, windows)
}

// begin clips the rectangles, counts their positions from the layout's first, and brings those that
// end near each other together, for the cache's sake.
func (l *layout) begin(from, to int32) bitset.Set {
	const buckets = 1 << 10
	var places [buckets + 1]int32
	shift := max(0, bits.Len32(uint32(to-from))-bits.Len32(buckets-1))
	for _, r := range l.rectangles {
		places[max(r.firstEnd-from, 1)>>shift+1]++
	}
	for i := range buckets {
		places[i+1] += places[i]
	}
	sorted := resized(l.spare, len(l.rectangles))
	for _, r := range l.rectangles {
		r = rectangle{max(r.firstStart-from, 0), max(r.lastStart-from, -1), max(r.firstEnd-from, 1), min(r.lastEnd, to) - from, r.account}
		sorted[places[r.firstEnd>>shift]] = r
		places[r.firstEnd>>shift]++
	}
	l.rectangles, l.spare = sorted, l.rectangles
	l.edges.Reset(to + 1 - from)
	for _, edge := range [...]int32{from, from + 1, to, to + 1} {
		l.edges.Add(edge - from)
	}
	return l.edges.Set
}

// finish makes a node of each edge, and drops the rectangles that the windows rule out.
func (l *layout) finish(from int32, windows []index.Window) {
	edges := &l.edges
	l.firsts = edges.AppendTo(resized(l.firsts, int(edges.Count()))[:0], from)
	l.nodes = resized(l.nodes, len(l.firsts)+1)
	l.endCosts = resized(l.endCosts, len(l.firsts))
	earliest := int32(0)
	for i, first := range l.firsts {
		for ; len(windows) > 0 && windows[0].End <= first; windows = windows[1:] {
			earliest = max(earliest, edges.Below(max(0, windows[0].Start-from)))
		}
		l.nodes[i], l.endCosts[i] = node{earliest: earliest}, unit
	}
	kept := int32(0)
	for _, r := range l.rectangles {
		r = rectangle{edges.Below(r.firstStart), edges.Below(r.lastStart+1) - 1, edges.Below(r.firstEnd), edges.Below(r.lastEnd+1) - 1, r.account}
		l.rectangles[kept] = r
		kept += 1 + (r.lastStart-l.nodes[r.firstEnd].earliest)>>31
	}
	l.rectangles = l.rectangles[:kept]
	l.listChanges()
}

// listChanges sorts by node the four changes of each rectangle, but for those that concern only
// starts which the window has left behind.
func (l *layout) listChanges() {
	nodes := l.nodes
	nodes[len(nodes)-1] = node{}
	for _, r := range l.rectangles {
		for _, at := range [...]int32{r.firstEnd, r.lastEnd + 1} {
			n := &nodes[at]
			n.firstChange += count(r.lastStart >= n.earliest) + count(r.firstStart > n.earliest)
		}
	}
	total := int32(0)
	for i := range nodes {
		total += nodes[i].firstChange
		nodes[i].firstChange = total
	}
	l.changes = resized(l.changes, int(total))
	for _, r := range l.rectangles {
		for closing, at := range [...]int32{r.firstEnd, r.lastEnd + 1} {
			n, account := &nodes[at], r.account^int32(closing)
			if r.lastStart >= n.earliest {
				n.firstChange--
				l.changes[n.firstChange] = change{before: r.lastStart + 1, account: account}
			}
			if r.firstStart > n.earliest {
				n.firstChange--
				l.changes[n.firstChange] = change{before: r.firstStart, account: account ^ 1}
			}
		}
	}
}

// between returns the items, which are in order, whose position is from first to last.
func between[T index.Window | Share | span | int32](items []T, first, last int32, position func(T) int32) []T {
	from := sort.Search(len(items), func(i int) bool { return position(items[i]) >= first })
	items = items[from:]
	return items[:sort.Search(len(items), func(i int) bool { return position(items[i]) > last })]
}
