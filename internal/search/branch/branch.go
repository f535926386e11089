// Package branch is branch and bound. It tries the parsings of a given size from left to right, longest phrase first,
// and gives up on one whose rest cannot be covered by the phrases left even if copies could end anywhere. That settles
// short texts, and very repetitive ones, in less time than encoding takes.
package branch

import "github.com/lzend/lzend/internal/index"

// mostBranchedPhrases keeps hopeless searches from starting, and the recursion shallow.
const mostBranchedPhrases = 100

// triesPerEnd is what going on from an end costs, where testing one is a try.
const triesPerEnd = 4

type brancher struct {
	index    *index.Index
	marks    *index.Marks
	earliest []int32 // earliest[k]: the first position from which k phrases might finish the text
	ends     []int32
	budget   int
}

// Search tries each size from the index's floor up to known-1, within a budget of tries. It
// returns a lower bound, and a parsing of that size if it found one.
func Search(x *index.Index, known, budget int) (lower int, ends []int32) {
	if known > mostBranchedPhrases {
		return 0, nil
	}
	b := &brancher{index: x, marks: x.NewMarks(), budget: budget}
	b.earliest = make([]int32, 0, known)
	b.ends = make([]int32, 0, known)
	for e := x.N; e > 0; e -= x.Longest(e) {
		b.earliest = append(b.earliest, e)
	}
	for lower = len(b.earliest); lower < known; lower++ {
		if b.finish(0, lower) {
			return lower, b.ends
		}
		if b.budget < 0 {
			break
		}
	}
	return lower, nil
}

func (b *brancher) finish(s int32, phrases int) bool {
	if s == b.index.N {
		return true
	}
	lowest := s + 1
	if phrases <= len(b.earliest) {
		lowest = max(lowest, b.earliest[phrases-1])
	}
	for e := b.index.Furthest(s); e >= lowest; e-- {
		b.budget--
		if b.budget < 0 {
			return false
		}
		if !b.marks.Allow(s, e) {
			continue
		}
		b.budget -= triesPerEnd
		b.marks.Add(e)
		b.ends = append(b.ends, e)
		if b.finish(e, phrases-1) {
			return true
		}
		b.ends = b.ends[:len(b.ends)-1]
		b.marks.Remove(e)
	}
	return false
}
