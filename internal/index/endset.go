package index

import (
	"iter"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/radix"
)

// ordering is some positions in sorted order.
type ordering struct {
	heads bitset.Counted
	// These are nil if the text is a single block, since each head then has one position.
	starts     []int32 // by head of the set, and one past the last: the place of its first position
	boundaries []int32 // by place
}

// order also returns, for each place, which of the positions is there.
func (x *Index) order(positions []int32) (o *ordering, numbers []int32) {
	o = &ordering{}
	o.heads.Reset(int32(len(x.heads.first[0])))
	for _, e := range positions {
		o.heads.Add(x.placeOf(e).head)
	}
	heads := o.heads.Count()
	numbers = memory.Large[int32](len(positions))
	if x.blocks == nil {
		for i, e := range positions {
			numbers[o.heads.Below(x.headAt[e])] = int32(i)
		}
		return o, numbers
	}
	o.starts = make([]int32, heads+1)
	o.boundaries = make([]int32, len(positions))
	for i, e := range positions { // Until they are sorted, these hold each position's head and boundary.
		p := x.placeOf(e)
		numbers[i] = o.heads.Below(p.head)
		o.boundaries[i] = p.boundary
		o.starts[numbers[i]]++
	}
	for head := range heads {
		o.starts[head+1] += o.starts[head]
	}
	pairs := memory.Large[uint64](len(positions))
	for i, head := range numbers {
		o.starts[head]--
		pairs[o.starts[head]] = radix.Pair(o.boundaries[i], int32(i))
	}
	for head := range heads {
		if alike := pairs[o.starts[head]:o.starts[head+1]]; len(alike) > 1 {
			slices.Sort(alike)
		}
	}
	for at, pair := range pairs {
		o.boundaries[at] = radix.High(pair)
		numbers[at] = radix.Low(pair)
	}
	return o, numbers
}

// placesOf returns where the occurrences of a string are.
func (o *ordering) placesOf(m Match) (from, to int32) {
	if m.head == anyHead {
		from, to = o.heads.Below(m.from), o.heads.Below(m.to)
		if o.starts == nil {
			return from, to
		}
		return o.starts[from], o.starts[to]
	}
	from, to = o.starts[o.heads.Below(m.head)], o.starts[o.heads.Below(m.head+1)]
	low, _ := slices.BinarySearch(o.boundaries[from:to], m.from)
	high, _ := slices.BinarySearch(o.boundaries[from:to], m.to)
	return from + int32(low), from + int32(high)
}

// Sort orders distinct positions by their prefixes, as read backwards. It returns their places in the given list, in
// that order, and what each of them shares with the one before.
func (x *Index) Sort(positions []int32) (numbers []int32, shared iter.Seq[int32]) {
	o, numbers := x.order(positions)
	return numbers, func(yield func(int32) bool) {
		previous := int32(-1)
		met := 0
		for head := range o.heads.All {
			if !yield(x.heads.between(previous, head)) || o.starts != nil && !x.shareWithin(o, head, met, yield) {
				return
			}
			previous = head
			met++
		}
	}
}

// shareWithin yields what the positions with one head share, which is the set's head with some number.
func (x *Index) shareWithin(o *ordering, head int32, number int, yield func(int32) bool) bool {
	for at := o.starts[number] + 1; at < o.starts[number+1]; at++ {
		if !yield(x.blocks.heads[head].offset + x.blocks.between(o.boundaries[at-1], o.boundaries[at])) {
			return false
		}
	}
	return true
}

// EndSet is a fixed set of positions, among which it finds the occurrences of a string.
type EndSet struct {
	*ordering
	positions minima
}

// NewEndSet takes distinct positions.
func (x *Index) NewEndSet(positions []int32) *EndSet {
	o, inOrder := x.order(positions)
	for at, number := range inOrder {
		inOrder[at] = positions[number]
	}
	return &EndSet{o, newMinima(inOrder)}
}

// Among lists, in no useful order, the positions at which a string occurs.
func (s *EndSet) Among(m Match) []int32 {
	from, to := s.placesOf(m)
	return s.positions[0][from:to]
}

// First is the earliest of those, or the largest int32 if there is none.
func (s *EndSet) First(m Match) int32 { return s.positions.least(s.placesOf(m)) }
