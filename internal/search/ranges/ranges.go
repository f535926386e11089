// Package ranges has the constraints that tie a copy to its sources: ranges and stairs.
package ranges

import (
	"math"
	"slices"
	"sort"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/paths"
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
// That last supply is there because a boundary may move on by one symbol with each copy. But it can
// move no faster. So in a stair, the range of the occurrence that has k others before it starts at
// j+k, and the demand's copy must end where the last range starts, or later. A phrase that covers an
// occurrence and ends at the start of its range then has its source in an earlier range, and only
// the first occurrence keeps that supply. docs/certificates.md has the proof in full.
//
// In the plane of (start, end), the demand and each supply are rectangles.

// MostStairOccurrences bounds the time of ranking one, and how far a range can be from its occurrence.
const MostStairOccurrences = 512

// Extent tells one constraint from another.
type Extent struct {
	S, A, B int32
	Rise    int32 // of a stair: its earlier occurrences, less one; otherwise 0
}

// Constraint is an extent that knows its occurrences.
type Constraint struct {
	Extent
	Match index.Match // of X
}

// Supply is an occurrence of a constraint's X from start on, and its range first..last.
type Supply struct {
	Start, First, Last int32
	Constraint         int32
}

// New looks the occurrences up.
func New(x *index.Index, e Extent) Constraint { return Constraint{e, x.Find(e.A, e.A-e.S)} }

// Stops lists where the earlier occurrences of X end, in the memory of a spare list. Those of a stair are in order.
func (c Constraint) Stops(x *index.Index, spare []int32) []int32 {
	stops, _ := x.AppendUpTo(spare[:0], c.Match, c.S, math.MaxInt)
	if c.Rise > 0 {
		slices.Sort(stops)
	}
	return stops
}

// Demand has twice the constraint's number as its account.
func (c Extent) Demand(explicit, id int32) paths.Rectangle {
	return paths.Rectangle{LastStart: c.S, FirstEnd: c.A + c.Rise + explicit, LastEnd: c.B + explicit, Account: 2 * id}
}

// AsStair returns the constraint as one if its demand can then still be a copy that ends at a position.
func (c Constraint) AsStair(x *index.Index, copyEnd int32) Constraint {
	if x.Explicit > 0 && c.A < copyEnd {
		stops, few := x.AppendUpTo(make([]int32, 0, 64), c.Match, c.S, MostStairOccurrences)
		if rise := int32(len(stops) - 1); few && rise > 0 && c.A+rise <= copyEnd {
			c.Rise = rise
		}
	}
	return c
}

// RangeEnd is that of the occurrence which ends at j.
func (c Extent) RangeEnd(x *index.Index, j int32) int32 {
	return j + x.Agreement(j, c.A, min(c.B-c.A, c.S-j))
}

// SupplyAt is that of the occurrence which ends at j, and has some place among the Stops. In a stair its range may be
// empty.
func (c Extent) SupplyAt(x *index.Index, j int32, place int, id int32) Supply {
	return Supply{j - (c.A - c.S), j + min(int32(place), c.Rise), c.RangeEnd(x, j), id}
}

// SupplyFrom is the one whose range starts at a position.
func (c Constraint) SupplyFrom(x *index.Index, first, id int32) Supply {
	place := 0
	if c.Rise > 0 {
		stops := c.Stops(x, nil)
		place = sort.Search(len(stops), func(i int) bool { return stops[i]+int32(i) >= first })
	}
	return c.SupplyAt(x, first-int32(place), place, id)
}

// AppendTo takes the supply's own constraint. The account is twice its number, plus one.
func (s Supply) AppendTo(rectangles []paths.Rectangle, of *Extent, explicit int32) []paths.Rectangle {
	if s.First > s.Last {
		return rectangles
	}
	if s.Start+1 < s.First {
		rectangles = append(rectangles, paths.Rectangle{
			FirstStart: s.Start + 1, LastStart: s.First - 1, FirstEnd: s.First, LastEnd: s.Last,
			Account: 2*s.Constraint + 1,
		})
	}
	if explicit > 0 && s.First-s.Start == of.A-of.S {
		rectangles = append(rectangles,
			paths.Rectangle{LastStart: s.Start, FirstEnd: s.First, LastEnd: s.First, Account: 2*s.Constraint + 1})
	}
	return rectangles
}

// FromStored undoes Stored.
func FromStored(x *index.Index, stored check.Range) Constraint {
	c := New(x, Extent{S: stored.S, A: stored.A, B: stored.B})
	if stored.Stair {
		return c.AsStair(x, c.B)
	}
	return c
}

// ShortestPrefix is the least length, within limits, at which the text after s has only so many occurrences.
func ShortestPrefix(x *index.Index, s, shortest, longest int32, occurrences int) int32 {
	alike := func(length int32) bool { return x.Count(x.Find(s+length, length)) == occurrences }
	if shortest >= longest || !alike(longest-1) { // as it mostly is in new text
		return max(shortest, longest)
	}
	return shortest + int32(sort.Search(int(longest-1-shortest), func(more int) bool {
		return alike(shortest + int32(more))
	}))
}

// Stored is the constraint as a certificate has it.
func (c Extent) Stored(price int32) check.Range {
	return check.Range{S: c.S, A: c.A, B: c.B, Price: price, Stair: c.Rise > 0}
}

// Rectangles lists the demand, and then all supplies.
func (c Constraint) Rectangles(x *index.Index, id int32) []paths.Rectangle {
	rectangles := []paths.Rectangle{c.Demand(x.Explicit, id)}
	for place, j := range c.Stops(x, nil) {
		rectangles = c.SupplyAt(x, j, place, id).AppendTo(rectangles, &c.Extent, x.Explicit)
	}
	return rectangles
}
