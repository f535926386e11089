package belief

import "github.com/lzend/lzend/internal/base/memory"

// Dividing the tree. The root, and the nodes with very many leaves below, are its trunk, and count as marked from the
// start. So the subtrees on the trunk are independent. A bough is some of them, few enough to stay in the cache, and
// its events and their visits lie together. A pass along the text thus reads one stream of visits from each bough.

const (
	// With more leaves a bough leaves the cache, and with more boughs their streams do.
	cachedLeaves = 1 << 16
	mostBoughs   = 256
	// A small tree has about so many boughs for cores to share, but none with fewer nodes.
	sharedBoughs = 8
	fewestNodes  = 1 << 12
	// The streams are read ahead for so many links, so that their cache misses overlap.
	linksAhead = 128

	blockOfNodes = 1 << 10 // which boughFinder takes as one
)

// bough has the nodes and the events from the first to before the end.
type bough struct {
	firstNode, endNode   int32
	firstEvent, endEvent int32
}

func mostLeavesOfABough(leaves int) int { return max(cachedLeaves, leaves/mostBoughs) }

// divideIntoBoughs sets the nodes of each bough. Their events are set later.
func divideIntoBoughs(nodes []treeNode) (boughs []bough) {
	size := int32(max(fewestNodes, min(len(nodes)/sharedBoughs, cachedLeaves/2), len(nodes)/mostBoughs))
	first := int32(0)
	for v := size; int(v) < len(nodes); v++ {
		if v-first >= size && nodes[nodes[v].parent].inTrunk() {
			boughs = append(boughs, bough{firstNode: first, endNode: v})
			first = v
		}
	}
	return append(boughs, bough{firstNode: first, endNode: int32(len(nodes))})
}

// boughFinder tells which bough has a node.
type boughFinder struct {
	boughs []bough
	firsts []uint16 // by block: the bough of its first node
}

func newBoughFinder(boughs []bough) boughFinder {
	f := boughFinder{boughs: boughs}
	for i, b := range boughs {
		for len(f.firsts)*blockOfNodes < int(b.endNode) {
			f.firsts = append(f.firsts, uint16(i))
		}
	}
	return f
}

func (f boughFinder) of(node int32) *bough {
	i := f.firsts[node/blockOfNodes]
	for f.boughs[i].endNode <= node {
		i++
	}
	return &f.boughs[i]
}

// event is a phrase's copy, its end, or both where they are at one leaf.
type event struct {
	link          int32
	copies, marks bool
	above         int32 // the lowest node
}

// events yields them in the order of their leaves. A copy comes before an end at the same leaf, which cannot be its
// source.
func (b *graphBuilder) events(yield func(event) bool) {
	copied := int32(0) // the last link whose copy has come
	for at := int32(1); int(at) < len(b.places); at++ {
		for b.explicit > 0 && int(copied)+1 < len(b.places) && b.places[copied+1].Position <= b.places[at].Position+1 {
			copied++
			if !yield(event{copied, true, false, b.aboveCopy[copied]}) {
				return
			}
		}
		if !yield(event{at, b.explicit == 0, true, b.aboveEnd[at]}) {
			return
		}
	}
}

// sortEvents numbers them by bough. Until there are visits, the links and marks hold those numbers.
func (b *graphBuilder) sortEvents() {
	finder := newBoughFinder(b.boughs)
	for e := range b.events {
		finder.of(e.above).endEvent++
	}
	total := int32(0)
	for i := range b.boughs {
		own := &b.boughs[i]
		own.firstEvent = total
		total += own.endEvent
		own.endEvent = own.firstEvent
	}
	b.walks = memory.Large[walk](int(total))
	b.marking = memory.Large[bool](int(total))
	b.firstVisits = memory.Large[int32](int(total + 1))
	for e := range b.events {
		own := finder.of(e.above)
		b.walks[own.endEvent] = walk{e.above, b.places[e.link].chance}
		b.marking[own.endEvent] = e.marks
		if e.copies {
			b.links[e.link].firstVisit = own.endEvent
		} else {
			b.marks[e.link].from = own.endEvent
		}
		own.endEvent++
	}
	b.aboveCopy = nil
	b.aboveEnd = nil
}

// readAhead brings the visits of the links from one on into the cache. The marks may be nil.
//
//go:noinline
func readAhead[T uint16 | int32 | float32](byVisit []T, links []link, marks []visits, from int32) (sum T) {
	to := min(len(links), int(from)+linksAhead)
	for _, l := range links[from:to] {
		sum += byVisit[l.endVisit-1]
	}
	if marks != nil {
		for _, m := range marks[from:to] {
			sum += byVisit[m.to-1]
		}
	}
	return sum
}
