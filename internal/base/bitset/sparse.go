package bitset

import (
	"math/bits"
	"slices"
)

// A page is a cache line of bits.
const (
	pageBits  = 9
	pageWords = 1 << (pageBits - 6)
)

// Sparse is a set of positions in a text that may be far longer than they are many. It has bits only for the pages in
// which it has a number. Like [Counted], it can tell the place of each.
type Sparse struct {
	// places tells where each page is. That of an empty page is 0, or after Count the complement of the numbers before.
	places []int32
	pages  [][pageWords]uint64 // The first is empty.
	before [][pageWords]int32
}

// NewSparse returns an empty set for 0..limit.
func NewSparse(limit int32) *Sparse {
	s := &Sparse{}
	s.Reset(limit)
	return s
}

// SparseWork is the rough nanoseconds that a set for 0..limit takes beside those for its numbers.
func SparseWork(limit int32) int { return 2 * int(limit>>pageBits) }

// Reset empties the set and makes it one for 0..limit.
func (s *Sparse) Reset(limit int32) {
	size := int(limit>>pageBits + 1)
	s.places = slices.Grow(s.places[:0], size)[:size]
	clear(s.places)
	s.pages = append(slices.Grow(s.pages[:0], 2), [pageWords]uint64{})
}

// Add puts a number in.
func (s *Sparse) Add(i int32) {
	place := &s.places[i>>pageBits]
	if *place <= 0 {
		*place = int32(len(s.pages))
		s.pages = append(s.pages, [pageWords]uint64{})
	}
	s.pages[*place][i>>6&(pageWords-1)] |= 1 << (i & 63)
}

// Has reports whether a number is in.
func (s *Sparse) Has(i int32) bool {
	return s.pages[max(0, s.places[i>>pageBits])][i>>6&(pageWords-1)]&(1<<(i&63)) != 0
}

// DropPages takes out whole pages, each of which is known by the first number that it could hold.
func (s *Sparse) DropPages(unwanted func(first int32) bool) {
	for page, place := range s.places {
		if place > 0 && unwanted(int32(page<<pageBits)) {
			clear(s.pages[place][:])
		}
	}
}

// Size counts the numbers.
func (s *Sparse) Size() (size int) {
	for i := range s.pages {
		size += Set(s.pages[i][:]).Size()
	}
	return size
}

// AppendTo lists the numbers in order, each with offset added.
func (s *Sparse) AppendTo(list []int32, offset int32) []int32 {
	for page, place := range s.places {
		if place > 0 {
			list = Set(s.pages[place][:]).AppendTo(list, offset+int32(page<<pageBits))
		}
	}
	return list
}

// List returns the numbers in order.
func (s *Sparse) List() []int32 { return s.AppendTo(make([]int32, 0, s.Size()), 0) }

// Count must come between the last Add and the first Below. It returns the size of the set.
func (s *Sparse) Count() (size int32) {
	s.before = slices.Grow(s.before[:0], len(s.pages))[:len(s.pages)]
	for page, place := range s.places {
		if place <= 0 {
			s.places[page] = ^size
			continue
		}
		for w, word := range &s.pages[place] {
			s.before[place][w] = size
			size += int32(bits.OnesCount64(word))
		}
	}
	return size
}

// Below is how many of the numbers are smaller than i.
func (s *Sparse) Below(i int32) int32 {
	place := s.places[i>>pageBits]
	if place < 0 {
		return ^place
	}
	w := i >> 6 & (pageWords - 1)
	return s.before[place][w] + int32(bits.OnesCount64(s.pages[place][w]&(1<<(i&63)-1)))
}
