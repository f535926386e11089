package index

// TouchedAtOnce is how many positions are worth touching together.
const TouchedAtOnce = 64

// Touch reads what questions about some positions will need, so that their cache misses overlap. What it returns only
// keeps the compiler from leaving that out.
//
//go:noinline
func (x *Index) Touch(positions []int32) (sum int32) {
	for _, e := range positions {
		rank := x.rank[e]
		sum += x.shared[0][rank] + x.order[0][rank]
	}
	return sum
}

// TouchAhead is for a loop over positions, and touches the next ones now and then.
func (x *Index) TouchAhead(positions []int32, at int) {
	if at%TouchedAtOnce == 0 {
		x.Touch(positions[at:min(len(positions), at+TouchedAtOnce)])
	}
}

//go:noinline
func touch(values, places []int32) (sum int32) {
	for _, at := range places {
		sum += values[at]
	}
	return sum
}
