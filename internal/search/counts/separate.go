package counts

import (
	"slices"
	"sort"

	"github.com/lzend/lzend/internal/search/ranges"
)

// Making ranges of an illegal phrase. Its copy is shortened for as long as the ends still break the
// range, so that the next model cannot get round it by moving an end a little.

const (
	// A phrase whose copy has more earlier occurrences waits until no other is illegal. Rare strings make short
	// clauses, and mostly suffice.
	rareOccurrences = 16
	// With more, one clause would make the formula too slow to be of use.
	mostOccurrences = 512

	workPerTrial      = 500
	workPerOccurrence = 100
)

type separator struct {
	*formula
	ends  []int32
	added []ranges.Extent
	stops []int32 // of the occurrences that were last looked up
}

// separate adds ranges that the ends break, and returns them; there are none if all would be too long. Each illegal
// phrase is known by its place among the ends.
func (f *formula) separate(ends []int32, illegal []int) (added []ranges.Extent) {
	s := &separator{formula: f, ends: ends}
	for most := rareOccurrences; len(s.added) == 0 && most <= mostOccurrences; most *= 2 {
		for _, phrase := range illegal {
			start := int32(0)
			if phrase > 0 {
				start = ends[phrase-1]
			}
			s.constrain(start, ends[phrase]-f.index.Explicit, most)
		}
	}
	return s.added
}

// constrain shortens a copy from its start and then from its end, for as long as it gets no further occurrence.
func (s *separator) constrain(start, copyEnd int32, most int) {
	if !s.lookUp(start, copyEnd, most) {
		return
	}
	own := len(s.stops)
	r := ranges.Extent{S: start, A: copyEnd, B: copyEnd}
	r.S = s.latestStart(r, own)
	r.A = s.earliestEnd(r, own)
	r.B = s.unservedUpTo(r.S, r.A, own)
	// With explicit symbols, a range lets an end move on by a symbol with each copy, and a stair has no such gap.
	if rise := int32(len(s.stops) - 1); s.index.Explicit > 0 && rise > 0 && r.A+rise <= copyEnd {
		r.Rise = rise
	}
	if s.demandHasSupply(r, s.stops) {
		s.added = append(s.added, r)
	}
}

func (s *separator) earliestEnd(r ranges.Extent, most int) int32 {
	first := r.S + s.index.ShortestCopy()
	return first + int32(sort.Search(int(r.A-first), func(i int) bool {
		return s.unservedUpTo(r.S, first+int32(i), most) >= r.B
	}))
}

func (s *separator) latestStart(r ranges.Extent, most int) int32 {
	last := r.A - s.index.ShortestCopy()
	return r.S + int32(sort.Search(int(last-r.S), func(i int) bool {
		return s.unservedUpTo(r.S+int32(i)+1, r.A, most) < r.B
	}))
}

func (s *separator) lookUp(start, a int32, most int) (complete bool) {
	s.stops, complete = s.index.AppendUpTo(s.stops[:0], s.index.Find(a, a-start), start, most)
	s.engine.Charge(workPerTrial + workPerOccurrence*len(s.stops))
	return complete
}

// unservedUpTo is the last B at which no end lies in a range of the string (start, a]. It is below a if there is no
// such B, or if the string has too many occurrences.
func (s *separator) unservedUpTo(start, a int32, most int) int32 {
	if !s.lookUp(start, a, most) {
		return a - 1
	}
	b := s.index.N - s.index.Explicit
	for _, j := range s.stops {
		next, _ := slices.BinarySearch(s.ends, j)
		end := s.ends[next]
		if further := end - j; end <= start && further <= b-a && s.index.EndAlike(end, a+further, further) {
			b = a + further - 1
		}
	}
	return b
}
