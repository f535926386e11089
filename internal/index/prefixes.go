package index

import (
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
)

// Below this length, comparing prefixes costs less than setting up the sorter.
const shortText = 48

// sorted is the prefixes of a sequence, sorted as read backwards.
type sorted struct {
	order   []int32 // by rank: the position
	shared  []int32 // by rank, and one past the last: as in a level
	scratch []int32 // by position
}

// sortSymbols ranks symbols by first occurrence, so that the order does not depend on their names.
func sortSymbols[T symbol](b *builder, text []T) *sorted {
	s := &sorted{memory.Large[int32](len(text)), memory.Large[int32](len(text) + 1), memory.Large[int32](len(text) + 1)}
	if b.text.shift > 0 { // Wide symbols are numbered like that already.
		sortPrefixes(b, s, text, func(c T) T { return c }, int(slices.Max(text))+1)
		return s
	}
	var ranks [256]int32
	distinct := int32(0)
	for _, c := range text {
		if ranks[byte(c)] == 0 {
			distinct++
			ranks[byte(c)] = distinct
		}
	}
	sortPrefixes(b, s, text, func(c T) T { return T(ranks[byte(c)] - 1) }, int(distinct))
	return s
}

// sortPrefixes fills arrays that are all zero. The ranks of the symbols are below the alphabet.
func sortPrefixes[T symbol](b *builder, s *sorted, text []T, rank func(T) T, alphabet int) {
	reversed := symbolsIn[T](s.scratch)[:len(text)]
	for i, c := range text {
		reversed[len(text)-1-i] = rank(c)
	}
	if len(text) <= shortText {
		sortByInserting(reversed, s.order)
	} else {
		sortSuffixes(reversed, s.order, int32(alphabet), b.tellWithin)
	}
	for rank, suffix := range s.order {
		s.order[rank] = int32(len(text)) - suffix
	}
	compareNeighbours(b, s, text)
}

// sortByInserting takes the suffixes from the shortest on, so that two are ordered by their first
// symbols and then by the ranks of the rest.
func sortByInserting[T symbol](text []T, order []int32) {
	var ranks [shortText + 1]int32 // from 1; 0 for the empty suffix
	for p := int32(len(text)) - 1; p >= 0; p-- {
		at := int32(len(text)) - 1 - p
		for ; at > 0; at-- {
			q := order[at-1]
			if text[q] < text[p] || text[q] == text[p] && ranks[q+1] < ranks[p+1] {
				break
			}
			order[at] = q
		}
		order[at] = p
		for rank := at; rank < int32(len(text))-p; rank++ {
			ranks[order[rank]] = rank + 1
		}
	}
}

// compareNeighbours works in the text's order, in which the shared length falls by at most 1 from
// one position to the one before (Kasai et al.).
func compareNeighbours[T symbol](b *builder, s *sorted, text []T) {
	size := int32(len(text))
	b.inChunks(size, func(from, to int32) {
		for rank := from; rank < to; rank++ {
			s.scratch[s.order[rank]] = s.order[max(rank-1, 0)] * min(rank, 1)
		}
	})
	b.inChunks(size, func(from, to int32) { shareWithNeighbours(text, s.scratch, from, to) })
	b.inChunks(size, func(from, to int32) {
		for rank := from; rank < to; rank++ {
			s.shared[rank] = s.scratch[s.order[rank]]
		}
	})
}

func shareWithNeighbours[T symbol](text []T, neighbours []int32, from, to int32) {
	shared := int32(0)
	for e := to; e > from; e-- {
		j := neighbours[e]
		limit := min(e, j)
		for shared = min(shared, limit); shared < limit && text[e-1-shared] == text[j-1-shared]; {
			shared++
		}
		neighbours[e] = shared
		shared = max(shared-1, 0)
	}
}
