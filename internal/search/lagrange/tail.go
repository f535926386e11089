package lagrange

import (
	"github.com/lzend/lzend/internal/search/ranges"
)

// The constraints of the text's tail. A path can step round most demands, but it must end at the text's end. In a
// morphic word, nearly all that the optimum exceeds z_no by is the price of the few ranges that reach up to there, one
// for each length at which the tail gets rarer. Paths run into those only by luck, so they are read off the index.

const (
	// Of two lengths that differ by less than this part, only the longer gets a constraint.
	tailSpacing = 8
	// A string gets none if its occurrences would cover the text more often than this. It then lies in runs, where
	// each end is inside very many of them, and steps would have to look at all those.
	mostOverlap = 2
	// The tail's constraints count as added at this step, which makes them stay even without a price.
	lasting = -1
)

// constrainTail adds constraints for ever shorter suffixes of the text. They have ever more occurrences, and
// wait until those are allowed. It returns false if it was stopped.
func (f *separator) constrainTail(of *trail, allowed allowance) bool {
	x := f.index
	last := x.N - x.Explicit
	for f.tail >= x.ShortestCopy() && f.room() > 0 {
		length := max(x.ShortestAlike(last, f.tail), x.ShortestCopy())
		occurrences := x.Count(x.Find(last, length))
		if occurrences > allowed.inTail {
			break
		}
		f.tail = length - 1 - length/tailSpacing
		if int64(occurrences)*int64(length) > mostOverlap*int64(x.N) {
			continue
		}
		s := last - length
		a := s + ranges.ShortestPrefix(x, s, x.ShortestCopy(), length, occurrences)
		going := f.gather(1, of.path, func(w *widener, _ int) {
			c := ranges.New(x, ranges.Extent{S: s, A: a, B: last})
			w.locate(c.Match, a-s, s, length)
			w.keep(c, price{born: lasting})
			if stair := c.AsStair(x, last); stair.Rise > 0 {
				w.keep(stair, price{born: lasting})
			}
		})
		if !going {
			return false
		}
	}
	return true
}
