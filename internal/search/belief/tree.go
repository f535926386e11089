package belief

import (
	"math"

	"github.com/lzend/lzend/internal/search/pace"
)

// The sum over the tree of sources. A node of the suffix tree is marked once an end lies below it,
// and a copy may be as long as the deepest marked node above its leaf. The tree sees a series of
// events, each of which happens or not. An event walks from its leaf up to a node that counts as
// marked, and has one visit for each node on the way.
//
// What the later text gains from a set of marked nodes is a product, with one factor for each node:
// its worth. So a pass backwards finds the worths, and a pass forwards the chance that each node is
// still unmarked. Both are exact.
//
// The root always counts as marked, so the subtrees below it are independent. Each worker has some as its bough.

const (
	// largest keeps a message within a float32, and smallest keeps it from becoming a denormal number.
	largest, smallest = 1e30, 1e-36
	// Nodes are read ahead for so many events, so that their cache misses overlap.
	eventsAhead = 128
	// The boughs go through the text together, about so many events at a time, which then stay in the cache.
	eventsAtOnce = 1 << 14

	workPerVisit = 5
)

type tree struct {
	boughs []*bough
	state  []float64 // by node: its worth on the way back, and its chance to be unmarked on the way forth
}

// bough has the events below some children of the root.
type bough struct {
	firstVisits []int32 // by event
	firstNodes  []int32 // by event, and one past the last
	marking     []bool  // by event: whether it marks the nodes that it visits
	nodes       []int32 // of each event's visits but the last
	// By visit, for the case that its node is the deepest marked one. In is the odds of the event.
	// Out is the weight of that case if the event happens, where all cases weigh 1 if it does not.
	in, out []float32
	state   []float64 // the tree's
	cases   []float64
	sink    uint64
}

// sumBack takes in, and leaves in out the worth of the nodes that each event would newly mark. It returns false if it
// was stopped.
func (t *tree) sumBack(team pace.Team) bool {
	t.resetState()
	going := true
	for slab := t.slabs() - 1; going && slab >= 0; slab-- {
		going = t.passSlab(slab, (*bough).goBack, team)
	}
	return going
}

// sumForth must follow that, and gives out.
func (t *tree) sumForth(team pace.Team) bool {
	t.resetState()
	going := true
	for slab := 0; going && slab < t.slabs(); slab++ {
		going = t.passSlab(slab, (*bough).goForth, team)
	}
	return going
}

func (t *tree) slabs() int {
	slabs := 1
	for _, b := range t.boughs {
		slabs += len(b.marking) / eventsAtOnce
	}
	return slabs
}

func (t *tree) passSlab(slab int, pass func(b *bough, from, to int) (work int), team pace.Team) bool {
	slabs := t.slabs()
	return team.Each(len(t.boughs), func(_, i int) int {
		events := len(t.boughs[i].marking)
		return pass(t.boughs[i], slab*events/slabs, (slab+1)*events/slabs)
	})
}

func (t *tree) resetState() {
	for v := range t.state {
		t.state[v] = 1
	}
}

func (b *bough) goBack(first, to int) (work int) {
	for ; to > first; to -= eventsAhead {
		from := max(first, to-eventsAhead)
		work += b.readAhead(from, to)
		for event := to - 1; event >= from; event-- {
			b.addWorth(event)
		}
	}
	return work
}

func (b *bough) goForth(from, last int) (work int) {
	for ; from < last; from += eventsAhead {
		to := min(last, from+eventsAhead)
		work += b.readAhead(from, to)
		for event := from; event < to; event++ {
			b.weighCases(event)
		}
	}
	return work
}

func (b *bough) readAhead(from, to int) (work int) {
	nodes := b.nodes[b.firstNodes[from]:b.firstNodes[to]]
	state := b.state
	sum := uint64(0)
	for _, v := range nodes {
		sum |= math.Float64bits(state[v]) // adding them would make each wait for the last
	}
	b.sink = sum
	return workPerVisit * (len(nodes) + to - from)
}

// visitsOf has one message more than nodes.
func (b *bough) visitsOf(event int) (nodes []int32, in, out []float32) {
	nodes = b.nodes[b.firstNodes[event]:b.firstNodes[event+1]]
	first := b.firstVisits[event]
	return nodes, b.in[first:][:len(nodes)+1], b.out[first:][:len(nodes)+1]
}

// addWorth leaves in out, for weighCases, the worth of the nodes that the event would newly mark.
func (b *bough) addWorth(event int) {
	nodes, in, gains := b.visitsOf(event)
	worths := b.state
	marking := b.marking[event]
	gain := 1.0
	total := 1 + float64(in[0])
	gains[0] = 1
	for i, v := range nodes {
		worth := worths[v]
		if marking {
			gain = atMost(gain*worth, largest)
		}
		totalAbove := 1 + gain*float64(in[i+1])
		worths[v] = atMost(worth*total/totalAbove, largest)
		gains[i+1] = float32(gain)
		total = totalAbove
	}
}

func (b *bough) weighCases(event int) {
	nodes, in, out := b.visitsOf(event)
	unmarked := b.state
	top := len(nodes)
	cases := b.cases[:top]
	below := 1.0
	total := 0.0
	for i, v := range nodes {
		// The chance that this node is the deepest marked one, and that the event does not happen.
		cases[i] = atLeast(below-unmarked[v], 0) / (1 + float64(out[i])*float64(in[i]))
		below = unmarked[v]
		total += cases[i]
	}
	above := below / (1 + float64(out[top])*float64(in[top]))
	marking := b.marking[event]
	scale := 1 / (total + above)
	out[top] = float32(above*scale*float64(out[top]) + smallest)
	above += smallest * smallest
	for i := top - 1; i >= 0; i-- {
		if marking {
			unmarked[nodes[i]] = above
		}
		above += cases[i]
		out[i] = float32(cases[i]*scale*float64(out[i]) + smallest)
	}
}

// atMost and atLeast are min and max without their care for NaN, which takes time.
func atMost(value, limit float64) float64 {
	if value > limit {
		return limit
	}
	return value
}

func atLeast(value, limit float64) float64 {
	if value < limit {
		return limit
	}
	return value
}
