package index

// TouchedAtOnce is how many positions are worth touching together.
const TouchedAtOnce = 64

// TouchAhead is for a loop over positions. Now and then it reads what questions about the next ones will need, so that
// their cache misses overlap.
func (x *Index) TouchAhead(positions []int32, at int) {
	if at%TouchedAtOnce == 0 {
		x.touch(positions[at:min(len(positions), at+TouchedAtOnce)])
	}
}

// touch returns a sum only to keep the compiler from leaving the reading out.
//
//go:noinline
func (x *Index) touch(positions []int32) (sum int32) {
	for _, e := range positions {
		rank := x.rank[e]
		sum += x.shared[0][rank] + x.order[0][rank]
	}
	return sum
}

//go:noinline
func touch(values, places []int32) (sum int32) {
	for _, at := range places {
		sum += values[at]
	}
	return sum
}
