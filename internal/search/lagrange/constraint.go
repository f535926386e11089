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
// That last supply is there because a boundary may move on by one symbol with each copy. But it can
// move no faster. So in a stair, the range of the occurrence that has k others before it starts at
// j+k, and the demand's copy must end where the last range starts, or later. A phrase that covers an
// occurrence and ends at the start of its range then has its source in an earlier range, and only
// the first occurrence keeps that supply. docs/certificates.md has the proof in full.
//
// In the plane of (start, end), the demand and each supply are rectangles.

// mostStairOccurrences bounds the time of ranking one, and how far a range can be from its occurrence.
const mostStairOccurrences = 512

// span is the numbers from first to last.
type span struct{ first, last int32 }

type extent struct {
	s, a, b int32
	rise    int32 // of a stair: its earlier occurrences, less one; otherwise 0
}

type constraint struct {
	extent
	fromRank, toRank int32 // of the occurrences of X
}

// supply is an occurrence of a constraint's X from start on, and its range first..last.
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
	return rectangle{0, c.s, c.a + c.rise + explicit, c.b + explicit, 2 * id}
}

// asStair returns the constraint as one if its demand can then still be a copy that ends at a position.
func (c constraint) asStair(x *index.Index, copyEnd int32) constraint {
	if x.Explicit > 0 && c.a < copyEnd && c.toRank-c.fromRank <= mostStairOccurrences {
		if rise := c.occurrencesBefore(x, c.s+1) - 1; rise > 0 && c.a+rise <= copyEnd {
			c.rise = rise
		}
	}
	return c
}

func (c constraint) occurrencesBefore(x *index.Index, position int32) (earlier int32) {
	for _, j := range c.occurrences(x) {
		earlier += count(j < position)
	}
	return earlier
}

// rangeEnd is that of the occurrence which ends at j.
func (c extent) rangeEnd(x *index.Index, j int32) int32 {
	return j + x.Agreement(j, c.a, min(c.b-c.a, c.s-j))
}

// supplyAt is that of the occurrence which ends at j. In a stair its range may be empty.
func (c constraint) supplyAt(x *index.Index, j, id int32) supply {
	s := supply{j - (c.a - c.s), j, c.rangeEnd(x, j), id}
	if c.rise > 0 {
		s.first += c.occurrencesBefore(x, j)
	}
	return s
}

// supplyFrom is the one whose range starts at a position.
func (c constraint) supplyFrom(x *index.Index, first, id int32) supply {
	if c.rise > 0 {
		for _, j := range c.occurrences(x) {
			if first-c.rise <= j && j < first && j+c.occurrencesBefore(x, j) == first {
				return c.supplyAt(x, j, id)
			}
		}
	}
	return c.supplyAt(x, first, id)
}

// appendTo takes the supply's own constraint.
func (s supply) appendTo(rectangles []rectangle, of *extent, explicit int32) []rectangle {
	if s.first > s.last {
		return rectangles
	}
	if s.start+1 < s.first {
		rectangles = append(rectangles, rectangle{s.start + 1, s.first - 1, s.first, s.last, 2*s.constraint + 1})
	}
	if explicit > 0 && s.first-s.start == of.a-of.s {
		rectangles = append(rectangles, rectangle{0, s.start, s.first, s.first, 2*s.constraint + 1})
	}
	return rectangles
}
