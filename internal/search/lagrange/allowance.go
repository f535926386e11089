package lagrange

import (
	"sort"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/tune"
)

// This file limits the earlier occurrences of a new constraint's string. Steps see only a few of its supplies, and an
// evaluation must go through all. While the gap is wide, a path has ends to spare, and earns from the unseen ones for
// nothing. So the wider the gap is, the rarer the strings must be. A fault can be made rarer, since every longer suffix
// of its copy is unserved too.

const (
	// A string with very many earlier occurrences takes much time, and nearly always has a source. But a history needs
	// those that occur a few times in each version, so ever more are allowed as the steps go on.
	firstEarlier   = 1 << 13
	earlierPerStep = 48
	// What counts as few doubles in this many steps, or else a gap that stands still would never narrow.
	doublingSteps = 2000
	// A longer string makes a weaker constraint, which pays only if it spares most supplies. So a fault is left as it
	// is up to this many times a few.
	harmlessPerFew = 6
	// A copy that has more than a few as a whole is still taken with this many times as many.
	mostPerFew = 100
)

// allowance holds numbers of earlier occurrences.
type allowance struct {
	harmless int // A fault with more is lengthened,
	few      int // until it has only this many.
	most     int // One that still has more gets no constraint.
	inTail   int // This is the most for a suffix of the text.
}

func allowanceAt(step int32, doubt float64) allowance {
	affordable := float64(max(firstEarlier, earlierPerStep*int(step)))
	few := tune.FewEarlier * (1 + float64(step)/doublingSteps) / (doubt * doubt * doubt)
	return allowance{
		harmless: int(min(harmlessPerFew*few, affordable)), few: int(min(few, affordable)),
		most: int(min(mostPerFew*few, affordable)), inTail: int(mostPerFew * few),
	}
}

// lengthened returns a fault that is not harmless at the least length at which it has few earlier occurrences, or only
// those of its copy.
func (a allowance) lengthened(w *widener, f fault) fault {
	isRare := func(length int32, most int) bool {
		return w.isRare(w.index.Find(f.copyEnd, length), f.copyEnd-length, most)
	}
	if isRare(f.length, a.harmless) {
		return f
	}
	longest := max(f.length, w.index.ShortestAlike(f.copyEnd, f.copied))
	isRareWith := func(more int) bool { return isRare(f.length+int32(more), a.few) }
	f.length += int32(sort.Search(int(longest-f.length), isRareWith))
	return f
}

// isRare reports whether a string has at most about so many occurrences up to a position.
func (w *widener) isRare(match index.Match, last int32, most int) bool {
	w.work += workPerFault
	return w.index.Count(match) <= most || w.index.RoughlyUpTo(match, last) <= most
}
