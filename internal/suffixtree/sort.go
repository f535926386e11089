package suffixtree

import (
	"errors"
	"index/suffixarray"
	"math/bits"
	"slices"
	"sync/atomic"
)

// sortPrefixes returns the positions 1..n, ordered by the prefixes they end, read backwards.
func sortPrefixes(text []int32) []int32 {
	n := len(text)
	if n <= 48 { // below this, setting up the suffix array costs more than comparing
		return sortByComparing(text)
	}
	// The standard library sorts bytes, so a symbol takes several and only aligned suffixes count.
	width := max(1, (bits.Len32(uint32(slices.Max(text)))+7)/8)
	reversed := make([]byte, 0, n*width)
	for _, symbol := range slices.Backward(text) {
		for b := width - 1; b >= 0; b-- {
			reversed = append(reversed, byte(symbol>>(8*b)))
		}
	}
	array := suffixarray.New(reversed)
	order := make([]int32, 0, n)
	for first := range 256 {
		for _, offset := range array.Lookup([]byte{byte(first)}, -1) {
			if width == 1 {
				order = append(order, int32(n-offset))
			} else if offset%width == 0 {
				order = append(order, int32(n-offset/width))
			}
		}
	}
	return order
}

func sortByComparing(text []int32) []int32 {
	order := make([]int32, len(text))
	for i := range order {
		order[i] = int32(i + 1)
	}
	slices.SortFunc(order, func(a, b int32) int {
		for ; a > 0 && b > 0; a, b = a-1, b-1 {
			if text[a-1] != text[b-1] {
				return int(text[a-1] - text[b-1])
			}
		}
		return int(a - b)
	})
	return order
}

// commonSuffixes returns, for each rank, the length of the suffix shared with the rank before.
// It also checks the order, which Lookup delivers but does not promise.
func commonSuffixes(text, order []int32) ([]int32, error) {
	byPosition := make([]int32, len(text)+1)
	inChunks(len(order), func(from, to int) {
		for rank := max(from, 1); rank < to; rank++ {
			byPosition[order[rank]] = order[rank-1]
		}
	})
	var disordered atomic.Bool
	inChunks(len(text), func(from, to int) {
		shared := int32(0) // from one position to the one before, it falls by at most 1 (Kasai et al.)
		for e := int32(to); e > int32(from); e-- {
			j := byPosition[e]
			limit := min(e, j)
			shared = min(shared, limit)
			for shared < limit && text[e-1-shared] == text[j-1-shared] {
				shared++
			}
			if shared < j && (shared == e || text[j-1-shared] > text[e-1-shared]) {
				disordered.Store(true)
			}
			byPosition[e] = shared
			shared = max(shared-1, 0)
		}
	})
	if disordered.Load() {
		return nil, errors.New("index/suffixarray of this Go version lists matches out of order")
	}
	byRank := make([]int32, len(order))
	inChunks(len(order), func(from, to int) {
		for rank := from; rank < to; rank++ {
			byRank[rank] = byPosition[order[rank]]
		}
	})
	return byRank, nil
}
