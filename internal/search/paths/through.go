package paths

import "github.com/lzend/lzend/internal/base/flat"

// The cheapest path through a node is the cheapest to it and the cheapest from it. The second is found by a sweep over
// the mirrored layout. What that path costs more than the cheapest of all is the node's reduced cost.

const (
	workPerMirrored = 12
	workPerReplayed = 12
)

// Through holds the cheapest paths of a layout in both directions.
type Through struct {
	Sweeper  // forwards
	backward Sweeper
	mirrored Layout
}

// SweepBack must follow Sweep, with the same arguments.
func (t *Through) SweepBack(l *Layout, accounts []int32) (work int) {
	l.mirror(&t.mirrored)
	return workPerMirrored*(len(l.nodes)+len(l.Rectangles)) + t.backward.Sweep(&t.mirrored, accounts)
}

func (t *Through) lastNode() int32 { return int32(len(t.Costs) - 1) }

// Next is where the first phrase of the cheapest path from a node ends.
func (t *Through) Next(node int32) int32 { return t.lastNode() - t.backward.Starts[t.lastNode()-node] }

// Onwards is the cost of the cheapest path from a node, less that of the cheapest of all.
func (t *Through) Onwards(node int32) int64 {
	return t.backward.Costs[t.lastNode()-node] - t.Costs[t.lastNode()]
}

// ReducedCost is what the cheapest path through a node costs more than the cheapest of all.
func (t *Through) ReducedCost(node int32) int64 { return t.Costs[node] + t.Onwards(node) }

// ShortPhrases visits the phrases that span at most the given number of nodes, and whose reduced cost is below their
// end's limit.
func (t *Through) ShortPhrases(
	l *Layout, longest int32, limits []int64, visit func(start, end int32, reduced int64),
) (work int) {
	deltas := t.deltas
	deltas[1] = 0
	for i := int32(1); i < l.Size(); i++ {
		for _, c := range l.changes[l.nodes[i].firstChange:l.nodes[i+1].firstChange] {
			r := &l.Rectangles[c.rectangle()]
			amount := c.signed(t.amounts[c.rectangle()])
			deltas[r.LastStart+1] += amount
			deltas[r.FirstStart] -= amount
		}
		if limit := limits[i]; t.ReducedCost(i) < limit {
			reduced := Unit + t.Onwards(i)
			for start := i - 1; start >= max(l.nodes[i].earliest, i-longest); start-- {
				reduced += deltas[start+1]
				if reduced < limit {
					visit(start, i, reduced)
				}
			}
		}
		deltas[i] -= t.Costs[i]
		deltas[i+1] = t.Costs[i]
	}
	return workPerReplayed * (len(l.nodes) + len(l.Rectangles))
}

// mirror lays the same graph out backwards. It has no positions.
func (l *Layout) mirror(m *Layout) {
	last := l.Size() - 1
	m.Firsts = l.Firsts
	m.nodes = flat.Resized(m.nodes, len(l.nodes))
	clear(m.nodes)
	furthest := last
	for start := last - 1; start >= 0; start-- {
		for l.nodes[furthest].earliest > start {
			furthest--
		}
		m.nodes[last-start].earliest = last - furthest
	}
	m.Rectangles = flat.Resized(m.Rectangles, len(l.Rectangles))
	for i, r := range l.Rectangles {
		m.Rectangles[i] = Rectangle{
			last - r.LastEnd, last - r.FirstEnd, last - r.LastStart, last - r.FirstStart, r.Account,
		}
	}
	m.listChanges()
}
