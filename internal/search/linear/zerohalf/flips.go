package zerohalf

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/search/linear/matrix"
)

// The flips put each node on one of two sides, and a column that changes sides changes its parity. A column that is
// then odd is rounded up, which weakens the cut. The elimination has decided which columns with a share are odd, and
// that fixes the sides of their nodes. Other nodes take the side on which fewer cheap columns are rounded, or else the
// next solution would just step round the cut.

const (
	// A column without a share has this weight at the reduced cost 0. The weight falls by the factor e for each
	// reducedCostScale.
	idleWeight       = 0.02
	reducedCostScale = 0.15

	// So many nodes around a flip may change their side.
	nearFlip = 6
	// mostChanges ends a search for sides that does not settle.
	mostChanges = 1 << 14
)

// network is what all searches for flips know of the columns.
type network struct {
	*matrix.Matrix
	weights       []float32 // by column: the harm of rounding it
	firstOut, out []int32   // the columns that start at each node
	mainInto      []int32   // by node: the column with the highest share that ends there, or absent
	reach         []int32   // by node: the last one at which a column from before it ends
}

func newNetwork(m *matrix.Matrix) *network {
	nodes := len(m.Positions)
	n := &network{
		Matrix: m, weights: make([]float32, len(m.Columns)), firstOut: make([]int32, nodes+1),
		out:      make([]int32, len(m.Columns)),
		mainInto: slices.Repeat([]int32{absent}, nodes), reach: make([]int32, nodes),
	}
	for j, c := range m.Columns {
		n.weights[j] = c.Share + float32(idleWeight*math.Exp(-float64(c.ReducedCost)/reducedCostScale))
		n.firstOut[m.From[j]]++
		n.reach[m.From[j]+1] = m.To[j]
		if main := &n.mainInto[m.To[j]]; c.Share > negligible && (*main == absent || c.Share > m.Columns[*main].Share) {
			*main = int32(j)
		}
	}
	for v := range nodes {
		n.firstOut[v+1] += n.firstOut[v]
		n.reach[v] = max(n.reach[v], n.reach[max(0, v-1)])
	}
	for j, from := range m.From {
		n.firstOut[from]--
		n.out[n.firstOut[from]] = int32(j)
	}
	return n
}

// flipper finds the flips of one cut after another.
type flipper struct {
	*network
	oddSum, rounded []bool  // by column: in the rows' sum, and by the elimination's choice
	marked          []int32 // the columns for which either may be true
	sides           bitset.Set
	queue           []int32
	queued          []bool // by node
}

func (n *network) newFlipper() *flipper {
	return &flipper{
		network: n, oddSum: make([]bool, len(n.Columns)), rounded: make([]bool, len(n.Columns)),
		sides: bitset.New(int32(len(n.Positions))), queued: make([]bool, len(n.Positions)),
	}
}

// flips returns the nodes that are on another side than the one before.
func (f *flipper) flips(rows, roundedColumns []int32) []int32 {
	for _, row := range rows {
		for _, e := range f.Entries[row] {
			f.oddSum[e.Column] = f.oddSum[e.Column] != (e.Coefficient&1 == 1)
			f.marked = append(f.marked, e.Column)
		}
	}
	for _, j := range roundedColumns {
		f.rounded[j] = true
		f.marked = append(f.marked, j)
	}
	slices.Sort(f.marked)
	f.marked = slices.Compact(f.marked)
	f.followShares()
	f.improve()
	for _, j := range f.marked {
		f.oddSum[j] = false
		f.rounded[j] = false
	}
	f.marked = f.marked[:0]
	return f.changesOfSide()
}

// followShares sets the sides from left to right. Far from a flip or a marked column they stay the same.
func (f *flipper) followShares() {
	clear(f.sides)
	side := false
	next := int32(1)
	for _, marked := range f.marked {
		if f.To[marked] < next || f.Columns[marked].Share <= negligible {
			continue
		}
		f.fill(next, f.To[marked], side)
		next = f.To[marked]
		for until := next; next <= until; next++ {
			if j := f.mainInto[next]; j != absent && side != (f.sides.Has(f.From[j]) != (f.oddSum[j] != f.rounded[j])) {
				side = !side
				until = max(until, f.reach[next])
			}
			f.fill(next, next+1, side)
		}
	}
	f.fill(next, int32(len(f.Positions)), side)
}

func (f *flipper) fill(from, to int32, side bool) {
	if side {
		f.sides.AddRange(from, to)
	}
}

func (f *flipper) changesOfSide() (nodes []int32) {
	carry := uint64(0)
	for w, word := range f.sides {
		for changes := word ^ (word<<1 | carry); changes != 0; changes &= changes - 1 {
			if node := w<<6 + bits.TrailingZeros64(changes); node < len(f.Positions) {
				nodes = append(nodes, int32(node))
			}
		}
		carry = word >> 63
	}
	return nodes
}

func (f *flipper) enqueue(node int32) {
	if node > 0 && int(node) < len(f.Positions)-1 && !f.queued[node] {
		f.queued[node] = true
		f.queue = append(f.queue, node)
	}
}

// improve changes the side of single nodes while that lowers the weight of what is rounded.
func (f *flipper) improve() {
	f.queue = f.queue[:0]
	for _, flip := range f.changesOfSide() {
		for node := flip - nearFlip; node < flip+nearFlip; node++ {
			f.enqueue(node)
		}
	}
	for _, j := range f.marked {
		if f.oddSum[j] {
			f.enqueue(f.From[j])
			f.enqueue(f.To[j])
		}
	}
	for k := 0; k < len(f.queue); k++ { //nolint:intrange // changeSide appends to it
		node := f.queue[k]
		f.queued[node] = false
		if k < mostChanges && f.gain(node) > 1e-6 {
			f.changeSide(node)
		}
	}
}

func (f *flipper) gain(node int32) (gain float32) {
	for j := f.FirstInto[node]; j < f.FirstInto[node+1]; j++ {
		gain += f.gainOf(j)
	}
	for _, j := range f.out[f.firstOut[node]:f.firstOut[node+1]] {
		gain += f.gainOf(j)
	}
	return gain
}

func (f *flipper) gainOf(column int32) float32 {
	if f.oddSum[column] != (f.sides.Has(f.From[column]) != f.sides.Has(f.To[column])) {
		return f.weights[column]
	}
	return -f.weights[column]
}

func (f *flipper) changeSide(node int32) {
	f.sides.Toggle(node)
	for _, from := range f.From[f.FirstInto[node]:f.FirstInto[node+1]] {
		f.enqueue(from)
	}
	for _, j := range f.out[f.firstOut[node]:f.firstOut[node+1]] {
		f.enqueue(f.To[j])
	}
}
