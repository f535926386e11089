package index

import (
	"iter"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/radix"
)

// bucketBits sets how many heads share a list of marks.
const bucketBits = 6

// Marks holds the ends of a parsing under construction, in sorted order. The end that shares the longest
// suffix with a position is one of its two neighbours among them.
type Marks struct {
	index *Index
	heads bitset.Linked
	// buckets has sorted lists of the ends after the first block, each as a pair of its head and its boundary.
	buckets [][]uint64
}

// NewMarks starts with no ends.
func (x *Index) NewMarks() *Marks {
	heads := int32(len(x.heads.first[0]))
	m := &Marks{index: x, heads: bitset.NewLinked(heads)}
	if x.blocks != nil {
		m.buckets = make([][]uint64, heads>>bucketBits+1)
	}
	return m
}

// search returns the list for a place after the first block, and where that is or would be in it.
func (m *Marks) search(head, boundary int32) (list []uint64, at int, found bool) {
	list = m.buckets[head>>bucketBits]
	at, found = slices.BinarySearch(list, radix.Pair(head, boundary))
	return list, at, found
}

// Add records an end.
func (m *Marks) Add(e int32) {
	p := m.index.placeOf(e)
	m.heads.Add(p.head)
	if p.boundary == 0 {
		return
	}
	if list, at, found := m.search(p.head, p.boundary); !found {
		m.buckets[p.head>>bucketBits] = slices.Insert(list, at, radix.Pair(p.head, p.boundary))
	}
}

// Remove takes an end back.
func (m *Marks) Remove(e int32) {
	p := m.index.placeOf(e)
	if p.boundary > 0 {
		if list, at, found := m.search(p.head, p.boundary); found {
			m.buckets[p.head>>bucketBits] = slices.Delete(list, at, at+1)
		}
		if m.neighbours(p) != [2]int32{} {
			return
		}
	}
	m.heads.Remove(p.head)
}

// neighbours returns the boundaries of the nearest other ends with the head of a place, or 0 where there is none.
func (m *Marks) neighbours(p place) (boundaries [2]int32) {
	list, at, found := m.search(p.head, p.boundary)
	if at > 0 && radix.High(list[at-1]) == p.head {
		boundaries[0] = radix.Low(list[at-1])
	}
	if found {
		at++
	}
	if at < len(list) && radix.High(list[at]) == p.head {
		boundaries[1] = radix.Low(list[at])
	}
	return boundaries
}

// Touch reads what questions about phrases with some ends will need; see [flat.ReadAhead].
//
//go:noinline
func (m *Marks) Touch(ends []int32) (sum int32) {
	x := m.index
	first := x.heads.first[0]
	shared := x.heads.shared[0]
	for _, e := range ends {
		head := x.placeOf(e - x.Explicit).head
		below := max(head-fanOut/2, 0) // the nearest ends are seldom further away
		above := min(head+fanOut/2, int32(len(first)))
		sum += shared[below] + shared[above] + first[head] + int32(m.heads[0][head>>6])
	}
	return sum
}

// Allow reports whether the phrase from s to e is legal. No end may lie after s.
func (m *Marks) Allow(s, e int32) bool {
	if e-s == 1 {
		return true
	}
	x := m.index
	copyEnd := e - x.Explicit
	copied := copyEnd - s
	if copyEnd <= x.firstBlock && int32(x.repeats.short[copyEnd]&^overlapBit) < min(copied, isListed) {
		return false
	}
	p := x.placeOf(copyEnd)
	if m.heads[0].Has(p.head) && p.boundary > 0 {
		near := m.neighbours(p)
		return near[0] > 0 && x.blocks.reaches(near[0], p.boundary, copied-p.offset) ||
			near[1] > 0 && x.blocks.reaches(near[1], p.boundary, copied-p.offset)
	}
	if x.exceedsHead(p, copied) {
		return false
	}
	if before := m.heads.Before(p.head); before >= 0 && x.heads.reaches(before, p.head, copied) {
		return true
	}
	after := m.heads.After(p.head)
	return after >= 0 && x.heads.reaches(p.head, after, copied)
}

// Reach is the length of the longest phrase ending at e whose copy ends like another of the ends.
func (m *Marks) Reach(e int32) int32 {
	x := m.index
	if e == x.Explicit {
		return 1
	}
	p := x.placeOf(e - x.Explicit)
	shared := int32(0)
	if p.boundary > 0 && m.heads[0].Has(p.head) {
		for _, boundary := range m.neighbours(p) {
			if boundary > 0 {
				shared = max(shared, p.offset+x.blocks.between(boundary, p.boundary))
			}
		}
		if shared > 0 {
			return shared + x.Explicit
		}
	}
	if before := m.heads.Before(p.head); before >= 0 {
		shared = x.heads.between(before, p.head)
	}
	if after := m.heads.After(p.head); after >= 0 {
		shared = max(shared, x.heads.between(p.head, after))
	}
	return max(1, shared+x.Explicit)
}

// Among yields the ends at which a string occurs.
func (m *Marks) Among(match Match) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		if match.head != anyHead {
			m.eachWithHead(match.head, match.from, match.to, yield)
			return
		}
		head := match.from
		if !m.heads[0].Has(head) {
			head = m.heads.After(head)
		}
		for 0 <= head && head < match.to && m.eachWithHead(head, 0, unlimited, yield) {
			head = m.heads.After(head)
		}
	}
}

func (m *Marks) eachWithHead(head, fromBoundary, toBoundary int32, yield func(int32) bool) bool {
	x := m.index
	if first := x.heads.first[0][head]; first <= x.firstBlock {
		return yield(first)
	}
	list, at, _ := m.search(head, fromBoundary)
	for ; at < len(list) && list[at] < radix.Pair(head, toBoundary); at++ {
		if !yield(x.blocks.first[0][radix.Low(list[at])] + x.blocks.heads[head].offset) {
			return false
		}
	}
	return true
}
