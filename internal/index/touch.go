package index

// Toucher reads what questions about some positions will need, so that their cache misses overlap.
type Toucher struct{ sum int32 }

// TouchedAtOnce is how many positions are worth touching together.
const TouchedAtOnce = 64

// Touch takes positions up to N.
func (t *Toucher) Touch(x *Index, positions []int32) {
	sum := t.sum
	for _, e := range positions {
		rank := x.rank[e]
		sum += x.shared[0][rank] + x.order[0][rank]
	}
	t.sum = sum
}
