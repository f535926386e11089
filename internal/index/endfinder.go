package index

import (
	"math/bits"
	"slices"
)

// EndFinder looks up positions among the ends of a parsing.
type EndFinder struct {
	Ends   []int32
	places []int32 // by position >> shift: the first end from there on
	shift  int
}

// NewEndFinder takes ends in rising order, the last of which is N.
func (x *Index) NewEndFinder(ends []int32) *EndFinder {
	f := &EndFinder{Ends: ends, shift: bits.Len32(uint32(x.N/int32(len(ends)))) - 1}
	f.places = make([]int32, 0, x.N>>f.shift+1)
	for i, e := range ends {
		for len(f.places) <= int(e>>f.shift) {
			f.places = append(f.places, int32(i))
		}
	}
	return f
}

// After is the place of the first end after a position below N.
func (f *EndFinder) After(position int32) int {
	bucket := position >> f.shift
	from, to := int(f.places[bucket]), len(f.Ends)
	if f.Ends[from] > position {
		return from
	}
	if int(bucket)+1 < len(f.places) {
		to = int(f.places[bucket+1])
	}
	at, _ := slices.BinarySearch(f.Ends[from:to], position+1)
	return from + at
}

// From is the place of the first end at or after a position up to N. It is quick if that is at or
// soon after a known place, before which it must not be.
func (f *EndFinder) From(known int, position int32) int {
	const near = 4
	for at := known; at < known+near; at++ {
		if f.Ends[at] >= position {
			return at
		}
	}
	return f.After(position - 1)
}

// Noise is a number from 0 to 1 that a position and a seed fix.
func Noise(position int32, seed uint64) float32 {
	const mix = 0x9e3779b97f4a7c15
	return float32(int32(((uint64(position)+seed<<32+seed>>32*mix)*mix>>32*mix)>>54)) / 1024
}
