package flat

import (
	"math/bits"
	"slices"
)

// Finder looks up positions among the ends of a text's pieces, mostly in constant time.
type Finder struct {
	Ends   []int32
	places []int32 // by position >> shift: the first end from there on
	shift  int
}

// NewFinder takes ends in rising order, at least one.
func NewFinder(ends []int32) *Finder {
	last := ends[len(ends)-1]
	f := &Finder{Ends: ends, shift: bits.Len32(uint32(2 * int64(last) / int64(3*len(ends))))}
	f.places = make([]int32, 0, last>>f.shift+1)
	for i, e := range ends {
		for len(f.places) <= int(e>>f.shift) {
			f.places = append(f.places, int32(i))
		}
	}
	return f
}

// After is the place of the first end after a position, which must be before the last end.
func (f *Finder) After(position int32) int {
	bucket := position >> f.shift
	from := int(f.places[bucket])
	if from += int(Count(f.Ends[from] <= position)); f.Ends[from] > position {
		return from
	}
	to := len(f.Ends)
	if int(bucket)+1 < len(f.places) {
		to = int(f.places[bucket+1])
	}
	at, _ := slices.BinarySearch(f.Ends[from:to], position+1)
	return from + at
}

// From is the place of the first end at or after a position up to the last end. It is quick if that is at or
// soon after a known place, before which it must not be.
func (f *Finder) From(known int, position int32) int {
	const near = 4
	for at := known; at < known+near; at++ {
		if f.Ends[at] >= position {
			return at
		}
	}
	return f.After(position - 1)
}
