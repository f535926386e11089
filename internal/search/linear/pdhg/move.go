package pdhg

import "math"

// block is consecutive columns, between two nodes that no column passes. Its nodes are numbered
// from 1, and a column that starts at such a node starts at the ground instead.
type block struct {
	first     int
	columns   []column
	entries   []entry
	earned    []float32 // by column: from the prices
	reflected []float32 // its part of the solver's shares

	factor     factor
	demands    []float32 // by node: 1 if no column passes it
	lacking    []float32 // by node
	potentials []float32 // by node: their change since the start
}

type column struct {
	from, to      int32
	cost, step    float32
	share, anchor float32
}

// band is consecutive rows.
type band struct {
	first   int
	rows    []row
	entries []entry
	sums    []float32 // by row
	prices  []float32 // its part of the solver's
}

type row struct {
	floor, step, highest float32
	anchor, latest       float32
}

// move makes an iteration. Anchor is the weight of the start.
func (b *block) move(prices []float32, anchor float32) (work int) {
	accumulate(b.earned, b.entries, prices)
	copy(b.lacking, b.demands)
	columns := b.columns
	earned := b.earned[:len(columns)]
	reflected := b.reflected[:len(columns)]
	potentials := b.potentials
	lacking := b.lacking[:len(b.potentials)]
	for j := range columns {
		c := &columns[j]
		reducedCost := c.cost - earned[j] + potentials[c.from] - potentials[c.to]
		// The next share is at least 0, and this is twice as far from the present one.
		beyond := positivePart(c.share-c.step*reducedCost)*2 - c.share
		earned[j] = 0
		reflected[j] = beyond
		c.share = beyond + anchor*(c.anchor-beyond)
		lacking[c.from] += beyond
		lacking[c.to] -= beyond
	}
	b.factor.solve(lacking)
	for v := range potentials {
		potentials[v] = (1 - anchor) * (potentials[v] + 2*flowPart*lacking[v])
	}
	return b.work()
}

func (b *block) work() int {
	return workPerColumn*len(b.columns) + workPerEntry*len(b.entries) + workPerLink*len(b.factor.links)
}

func (b *band) move(shares []float32, anchor float32) (work int) {
	accumulate(b.sums, b.entries, shares)
	sums := b.sums[:len(b.rows)]
	prices := b.prices[:len(b.rows)]
	for i := range b.rows {
		r := &b.rows[i]
		r.latest = positivePart(prices[i] + r.step*(r.floor-sums[i]))
		if r.latest > r.highest {
			r.latest = r.highest
		}
		sums[i] = 0
		beyond := 2*r.latest - prices[i]
		prices[i] = beyond + anchor*(r.anchor-beyond)
	}
	return workPerRow*len(b.rows) + workPerEntry*len(b.entries)
}

// positivePart is quicker than max, which has to care for values that are not numbers.
func positivePart(value float32) float32 {
	bits := math.Float32bits(value)
	return math.Float32frombits(bits &^ uint32(int32(bits)>>31))
}
