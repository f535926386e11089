package lagrange

import "github.com/lzend/lzend/internal/index"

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

// span is the numbers from first to last.
type span struct{ first, last int32 }

type extent struct{ s, a, b int32 }

type constraint struct {
	extent
	fromRank, toRank int32 // of the occurrences of X
}

// supply is an occurrence (start, first] of a constraint's X, and its range first..last.
type supply struct {
	start, first, last int32
	constraint         int32
}

// rectangle is a set of phrases, and what they pay: a constraint's price, or its negative.
type rectangle struct {
	firstStart, lastStart int32
	firstEnd, lastEnd     int32
	account               int32 // twice the constraint, plus one for a supply
}

func newConstraint(x *index.Index, e extent) constraint {
	from, to := x.RanksOf(e.a, e.a-e.s)
	return constraint{e, from, to}
}

// occurrences lists where X ends, later than s too.
func (c constraint) occurrences(x *index.Index) []int32 { return x.Order()[c.fromRank:c.toRank] }

func (c extent) demand(explicit, id int32) rectangle {
	return rectangle{0, c.s, c.a + explicit, c.b + explicit, 2 * id}
}

// supplyAt is that of the occurrence which ends at j.
func (c extent) supplyAt(x *index.Index, j, id int32) supply {
	return supply{j - (c.a - c.s), j, j + x.Agreement(j, c.a, min(c.b-c.a, c.s-j)), id}
}

func (s supply) appendTo(rectangles []rectangle, explicit int32) []rectangle {
	if s.start+1 < s.first {
		rectangles = append(rectangles, rectangle{s.start + 1, s.first - 1, s.first, s.last, 2*s.constraint + 1})
	}
	if explicit > 0 {
		rectangles = append(rectangles, rectangle{0, s.start, s.first, s.first, 2*s.constraint + 1})
	}
	return rectangles
}
