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

const (
	// largest keeps a message within a float32, and smallest keeps it from becoming a denormal number.
	largest, smallest = 1e30, 1e-36
	// Nodes are read ahead for so many events, so that their cache misses overlap.
	eventsAhead = 128

	workPerVisit = 5
)

type tree struct {
	firstVisits []int32 // by event, and one past the last
	marking     []bool  // by event: whether it marks the nodes that it visits
	nodes       []int32 // by visit; that of an event's last visit is not used

	// By visit, for the case that its node is the deepest marked one. In is the odds of the event.
	// Out is the weight of that case if the event happens, where all cases weigh 1 if it does not.
	in, out []float32

	state []float64 // by node: its worth on the way back, and its chance to be unmarked on the way forth
	cases []float64
	sink  uint64
}

// sum takes in and gives out. It returns false if it was stopped.
func (t *tree) sum(working pace.Func) bool {
	events := len(t.marking)
	t.resetState()
	for to := events; to > 0; to -= eventsAhead {
		from := max(0, to-eventsAhead)
		if !working(t.readAhead(from, to)) {
			return false
		}
		for event := to - 1; event >= from; event-- {
			t.addWorth(event)
		}
	}
	t.resetState()
	for from := 0; from < events; from += eventsAhead {
		to := min(events, from+eventsAhead)
		if !working(t.readAhead(from, to)) {
			return false
		}
		for event := from; event < to; event++ {
			t.weighCases(event)
		}
	}
	return true
}

func (t *tree) resetState() {
	for v := range t.state {
		t.state[v] = 1
	}
}

func (t *tree) readAhead(from, to int) (work int) {
	nodes, state, sum := t.nodes[t.firstVisits[from]:t.firstVisits[to]], t.state, uint64(0)
	for _, v := range nodes {
		sum |= math.Float64bits(state[v]) // adding them would make each wait for the last
	}
	t.sink = sum
	return workPerVisit * len(nodes)
}

// addWorth leaves in out, for weighCases, the worth of the nodes that the event would newly mark.
func (t *tree) addWorth(event int) {
	from, to := t.firstVisits[event], t.firstVisits[event+1]
	nodes, in, gains, worths := t.nodes[from:to], t.in[from:to], t.out[from:to], t.state
	marking, gain, total := t.marking[event], 1.0, 1+float64(in[0])
	gains[0] = 1
	for i := 1; i < len(nodes); i++ {
		worth := worths[nodes[i-1]]
		if marking {
			gain = atMost(gain*worth, largest)
		}
		totalAbove := 1 + gain*float64(in[i])
		worths[nodes[i-1]] = atMost(worth*total/totalAbove, largest)
		gains[i], total = float32(gain), totalAbove
	}
}

func (t *tree) weighCases(event int) {
	from, to := t.firstVisits[event], t.firstVisits[event+1]
	nodes, in, out, unmarked := t.nodes[from:to], t.in[from:to], t.out[from:to], t.state
	cases, top := t.cases[:len(nodes)], len(nodes)-1
	unmarked[nodes[top]] = 0
	below, total := 1.0, 0.0
	for i, v := range nodes {
		// The chance that this node is the deepest marked one, and that the event does not happen.
		cases[i] = atLeast(below-unmarked[v], 0) / (1 + float64(out[i])*float64(in[i]))
		below, total = unmarked[v], total+cases[i]
	}
	marking, scale, above := t.marking[event], 1/total, smallest*smallest
	for i := top; i >= 0; i-- {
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
