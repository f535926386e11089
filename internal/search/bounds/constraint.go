package bounds

import (
	"slices"

	"github.com/lzend/lzend/internal/index"
)

// Range constraints. The phrase (s, e] is the text from position s to position e, and a phrase's
// copy leaves out its explicit symbol, if it has one.
//
// Take s < a <= b, and let X be the text (s, a]. Wherever X also ends at some j <= s, the text goes
// on as it does after a for t symbols, counted up to b and up to s. That gives the range j..j+t.
//
//	The demand is a phrase that starts at s or before, and whose copy ends in a..b.
//	A supply is a phrase that starts strictly inside such an occurrence, and ends in its range.
//	With explicit symbols, any phrase that ends at j is a supply too.
//
// A parsing with the demand has a supply. The demand's source ends in one of the ranges, so take
// the first end in any of them. Its phrase starts before that j. If its copy covered the occurrence,
// its own source would end in a range, and earlier. So the phrase starts inside the occurrence, or
// its copy stops one symbol short of j.
//
// In the plane of (start, end), the demand and each supply are rectangles.

// span is the range of one occurrence.
type span struct{ first, last int32 }

type extent struct{ s, a, b int32 }

type constraint struct {
	extent
	working []span // the supplies that steps take into account, in order
	all     []span // in order; nil until a bound has needed them
}

// rectangle is a set of phrases, and what they pay: a constraint's price, or its negative.
type rectangle struct {
	firstStart, lastStart int32
	firstEnd, lastEnd     int32
	account               int32 // twice the constraint, plus one for a supply
}

func (c extent) demand(explicit, id int32) rectangle {
	return rectangle{0, c.s, c.a + explicit, c.b + explicit, 2 * id}
}

func (c extent) appendSupply(rectangles []rectangle, supply span, explicit, id int32) []rectangle {
	start := supply.first - (c.a - c.s)
	if start+1 < supply.first {
		rectangles = append(rectangles, rectangle{start + 1, supply.first - 1, supply.first, supply.last, 2*id + 1})
	}
	if explicit > 0 {
		rectangles = append(rectangles, rectangle{0, start, supply.first, supply.first, 2*id + 1})
	}
	return rectangles
}

// rangeAt is the range of the occurrence that ends at j.
func (c extent) rangeAt(x *index.Index, j int32) span {
	return span{j, j + x.Agreement(j, c.a, min(c.b-c.a, c.s-j))}
}

func (c extent) supplies(x *index.Index) []span {
	var earlier []int32
	for _, j := range x.Occurrences(c.a, c.a-c.s) {
		if j <= c.s {
			earlier = append(earlier, j)
		}
	}
	slices.Sort(earlier)
	supplies := make([]span, len(earlier))
	for i, j := range earlier {
		supplies[i] = c.rangeAt(x, j)
	}
	return supplies
}
