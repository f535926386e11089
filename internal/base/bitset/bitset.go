// Package bitset has sets of small numbers, a bit for each.
package bitset

import (
	"math/bits"

	"github.com/lzend/lzend/internal/base/memory"
)

// Set holds numbers from 0 up to the limit that it was made with.
type Set []uint64

// New returns an empty set for 0..limit.
func New(limit int32) Set { return memory.Large[uint64](int(limit>>6 + 1)) }

// Add puts a number in.
func (s Set) Add(i int32) { s[i>>6] |= 1 << (i & 63) }

// AddRange puts in the numbers from..to-1.
func (s Set) AddRange(from, to int32) {
	for from < to {
		size := min(to-from, 64-from&63)
		s[from>>6] |= ^uint64(0) >> (64 - size) << (from & 63)
		from += size
	}
}

// Toggle puts a number in if it is not, and otherwise takes it out.
func (s Set) Toggle(i int32) { s[i>>6] ^= 1 << (i & 63) }

// Has reports whether a number is in.
func (s Set) Has(i int32) bool { return s[i>>6]&(1<<(i&63)) != 0 }

// Size counts the numbers.
func (s Set) Size() (size int) {
	for _, word := range s {
		size += bits.OnesCount64(word)
	}
	return size
}

// All yields the numbers in order.
func (s Set) All(yield func(int32) bool) {
	for w, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(w<<6 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// AppendTo lists the numbers in order, each with offset added.
func (s Set) AppendTo(list []int32, offset int32) []int32 {
	for i := range s.All {
		list = append(list, offset+i)
	}
	return list
}

// Counted is a set that knows the place of each number in it.
type Counted struct {
	Set
	before []int32 // by word
}

// Reset empties the set and makes it one for 0..limit.
func (c *Counted) Reset(limit int32) {
	words := int(limit>>6 + 1)
	if cap(c.Set) < words {
		c.Set = New(limit)
		c.before = make([]int32, words)
	}
	c.Set = c.Set[:words]
	c.before = c.before[:words]
	clear(c.Set)
}

// Count must come between the last Add and the first Below. It returns the size of the set.
func (c *Counted) Count() (size int32) {
	for w, word := range c.Set {
		c.before[w] = size
		size += int32(bits.OnesCount64(word))
	}
	return size
}

// Below is how many of the numbers are smaller than i.
func (c *Counted) Below(i int32) int32 {
	return c.before[i>>6] + int32(bits.OnesCount64(c.Set[i>>6]&(1<<(i&63)-1)))
}

// Linked is a set that finds a number's neighbours. Each level has a bit for each word of the one
// below that is not empty.
type Linked []Set

// NewLinked returns an empty set for 0..limit.
func NewLinked(limit int32) Linked {
	levels := Linked{New(limit)}
	for ; limit >= 64; limit >>= 6 {
		levels = append(levels, New(limit>>6))
	}
	return levels
}

// Add puts a number in.
func (l Linked) Add(i int32) {
	for _, level := range l {
		level.Add(i)
		i >>= 6
	}
}

// Remove takes a number out.
func (l Linked) Remove(i int32) {
	for _, level := range l {
		level[i>>6] &^= 1 << (i & 63)
		if level[i>>6] != 0 {
			return
		}
		i >>= 6
	}
}

// Before is the largest number below i, or -1.
func (l Linked) Before(i int32) int32 {
	for height, level := range l {
		if word := level[i>>6] & (1<<(i&63) - 1); word != 0 {
			for i = i&^63 | int32(bits.Len64(word)-1); height > 0; height-- {
				i = i<<6 | int32(bits.Len64(l[height-1][i])-1)
			}
			return i
		}
		i >>= 6
	}
	return -1
}

// After is the smallest number above i, or -1.
func (l Linked) After(i int32) int32 {
	for height, level := range l {
		if word := level[i>>6] &^ (2<<(i&63) - 1); word != 0 {
			for i = i&^63 | int32(bits.TrailingZeros64(word)); height > 0; height-- {
				i = i<<6 | int32(bits.TrailingZeros64(l[height-1][i]))
			}
			return i
		}
		i >>= 6
	}
	return -1
}
