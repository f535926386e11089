package index

import "sort"

// Longest bounds the length of a phrase that ends at e, in any parsing. As e grows, e-Longest(e)
// never falls.
func (x *Index) Longest(e int32) int32 { return max(1, x.fresh(e-x.Explicit)+x.Explicit) }

// fresh is the length of the longest suffix of prefix e that also occurs wholly before its own start.
func (x *Index) fresh(e int32) int32 {
	length, overlaps := x.repeats.at(e)
	if !overlaps {
		return length
	}
	// The first occurrence of a shorter suffix is no later, so its distance from e is a length that fits.
	fits := min(length, e-x.First(e, length))
	for fits < length {
		middle := length - (length-fits)/2
		if distance := e - x.First(e, middle); distance >= middle {
			fits = middle
			length = min(length, distance)
		} else {
			fits = max(fits, distance)
			length = middle - 1
		}
	}
	return fits
}

// ShortestCopy is the length from which a copy needs a source: one symbol is always a phrase.
func (x *Index) ShortestCopy() int32 { return 2 - x.Explicit }

// Fits reports whether the phrase from s to e is within Longest(e).
func (x *Index) Fits(s, e int32) bool {
	p := e - x.Explicit
	repeated, overlaps := x.repeats.at(p)
	return e-s == 1 || p-s <= repeated && (!overlaps || x.First(p, p-s) <= s)
}

// Furthest bounds the end of a phrase that starts after s, for s < n.
func (x *Index) Furthest(s int32) int32 {
	tooLong := func(length int) bool { return length > int(x.N-s) || !x.Fits(s, s+int32(length)) }
	fits := 1
	for !tooLong(2 * fits) {
		fits *= 2
	}
	return s + int32(fits+sort.Search(fits-1, func(more int) bool { return tooLong(fits + 1 + more) }))
}

// Floor is the size of the smallest parsing whose copies may end anywhere: a lower bound.
func (x *Index) Floor() int { return x.countBackwards(x.Longest) }

// LZ77 is z, the size of the LZ77 parsing whose copies may overlap their sources.
func (x *Index) LZ77() int { return x.countBackwards(x.Repeated) }

// LZ77NoOverlap is z_no.
func (x *Index) LZ77NoOverlap() int { return x.countBackwards(x.fresh) }

// countBackwards may start from the right since any part of an LZ77 phrase is a phrase too.
func (x *Index) countBackwards(longest func(e int32) int32) int {
	count := 0
	for e := x.N; e > 0; e -= max(1, longest(e)) {
		count++
	}
	return count
}
