package index

import (
	"iter"
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
)

// fanOut is a cache line of entries.
const (
	fanOutBits = 4
	fanOut     = 1 << fanOutBits
)

// minima answers questions about ranges of an array. Level 0 is the array, and each entry of a
// further level is the least of fanOut entries below it.
type minima [][]int32

func newMinima(array []int32) minima {
	levels := minima{array}
	for len(array) > 2*fanOut {
		above := memory.Large[int32]((len(array) + fanOut - 1) / fanOut)
		for i := range above {
			above[i] = slices.Min(array[i*fanOut : min(len(array), (i+1)*fanOut)])
		}
		levels = append(levels, above)
		array = above
	}
	return levels
}

// least is the minimum of the entries from..to-1.
func (m minima) least(from, to int32) int32 {
	least := int32(math.MaxInt32)
	for _, level := range m {
		inner, outer := (from+fanOut-1)/fanOut, to/fanOut
		if to-from <= 2*fanOut {
			return leastOf(level[from:to], least)
		}
		least = leastOf(level[outer*fanOut:to], leastOf(level[from:inner*fanOut], least))
		from = inner
		to = outer
	}
	return least
}

func leastOf(values []int32, least int32) int32 {
	for _, value := range values {
		least = min(least, value)
	}
	return least
}

// allReach reports whether the entries from..to-1 are at least bound. It looks at a high level
// first, which is in the cache and usually says no.
func (m minima) allReach(from, to, bound int32) bool {
	for height := min(2, len(m)-1); height > 0; height-- {
		if block := from>>(4*height) + 1; block < to>>(4*height) &&
			min(m[height][block], m[height][to>>(4*height)-1]) < bound {
			return false
		}
	}
	return m.least(from, to) >= bound
}

// lastBelow is the last place up to at whose entry is below bound. There must be one.
func (m minima) lastBelow(at, bound int32) int32 {
	height := 0
	for m[height][at] >= bound {
		if at%fanOut == 0 && height+1 < len(m) {
			height++
			at /= fanOut
		}
		at--
	}
	for ; height > 0; height-- {
		for at = at*fanOut + fanOut - 1; m[height-1][at] >= bound; {
			at--
		}
	}
	return at
}

// firstBelow is the first place from at on whose entry is below bound. There must be one.
func (m minima) firstBelow(at, bound int32) int32 {
	height := 0
	for m[height][at] >= bound {
		at++
		if at%fanOut == 0 && height+1 < len(m) {
			height++
			at /= fanOut
		}
	}
	for ; height > 0; height-- {
		for at *= fanOut; m[height-1][at] >= bound; {
			at++
		}
	}
	return at
}

// nextUpTo is the first place from..to-1 whose entry is at most bound, or else to.
func (m minima) nextUpTo(from, to, bound int32) int32 {
	height := 0
	for at := int(from); at<<(fanOutBits*height) < int(to); {
		switch {
		case m[height][at] > bound:
			for at++; at%fanOut == 0 && height+1 < len(m); height++ {
				at /= fanOut
			}
		case height == 0:
			return int32(at)
		default:
			height--
			at *= fanOut
		}
	}
	return to
}

// upTo yields the places from..to-1 whose entries are at most bound.
func (m minima) upTo(from, to, bound int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for at := m.nextUpTo(from, to, bound); at < to && yield(at); {
			at = m.nextUpTo(at+1, to, bound)
		}
	}
}

// appendUpTo appends the entries from..to-1 that are at most bound, each with an offset added. It may stop once the
// list is longer than the longest.
func (m minima) appendUpTo(list []int32, from, to, bound, offset int32, longest int) []int32 {
	const atOnce = 4 * fanOut // So many are filtered without a branch, and then whole blocks are passed over again.
	for from < to && len(list) <= longest {
		if to-from > atOnce {
			from = m.nextUpTo(from, to, bound)
		}
		values := m[0][from:min(to, from+atOnce)]
		size := len(list)
		list = slices.Grow(list, len(values))[:size+len(values)]
		for _, value := range values {
			list[size] = value + offset
			size += int(flat.Count(value <= bound))
		}
		list = list[:size]
		from += int32(len(values))
	}
	return list
}
