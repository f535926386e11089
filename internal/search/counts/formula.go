package counts

import (
	"slices"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/search/sat"
)

// The formula says that there is a parsing of at most some size. Its variables are:
//
//	some a b      an end lies in (a, b]
//	both a b c d  an end lies in (a, b], and one in (c, d]; a supply starts in the first and ends in the second
//	count p k     at least k ends lie up to p; counter.go ties these to the first kind
//
// For abab and the size 2, the windows give "some 0 1" and "some 1 2", and the last end "some 3 4". So three ends lie
// up to 4, and there is no model. docs/certificates.md proves each kind of clause.

type formula struct {
	*counter
	index  *index.Index
	ranges map[ranges.Extent]bool
}

func newFormula(x *index.Index, size int32, clauses *ledger) *formula {
	f := &formula{counter: newCounter(clauses, size), index: x, ranges: map[ranges.Extent]bool{}}
	f.engine.SetTheory(f.counter)
	f.add(f.atOrBefore(&f.forwards, 0, 0))
	f.add(f.atOrBefore(&f.forwards, 1, 0).Not())
	f.add(f.atOrBefore(&f.forwards, size+1, x.N).Not())
	f.add(f.someEnd(x.N-1, x.N))
	f.phrasesAreNoLongerThanLZ77()
	return f
}

// phrasesAreNoLongerThanLZ77 adds the windows of its parsing from the left, and of that from the right.
func (f *formula) phrasesAreNoLongerThanLZ77() {
	x := f.index
	for s, e := int32(0), x.Furthest(0); e < x.N; s, e = e, x.Furthest(e) {
		f.add(f.someEnd(s, e))
	}
	for e := x.N; e > x.Longest(e); e -= x.Longest(e) {
		f.add(f.someEnd(e-x.Longest(e)-1, e-1))
	}
}

func (f *formula) someEnd(after, last int32) sat.Lit {
	some, isNew := f.variable(check.Meaning{Sense: check.Some, A: after, B: last})
	if isNew {
		f.addInterval(after, last, some)
	}
	return some
}

func (f *formula) both(halves check.Meaning) sat.Lit {
	both, isNew := f.variable(halves)
	if isNew {
		f.add(both.Not(), f.someEnd(halves.A, halves.B))
		f.add(both.Not(), f.someEnd(halves.C, halves.D))
	}
	return both
}

// addRanges leaves out those with too many occurrences, and returns the ones that are new.
func (f *formula) addRanges(list []ranges.Extent) (added []ranges.Extent) {
	for _, r := range list {
		stops, complete := f.index.AppendUpTo(nil, f.index.Find(r.A, r.A-r.S), r.S, mostOccurrences)
		if complete && !f.engine.Stopped() && f.demandHasSupply(r, stops) {
			added = append(added, r)
		}
	}
	return added
}

// demandHasSupply takes a range or a stair, and where its occurrences stop. It says that an end lies between its start
// and its demand, or none where the demand would end, or that there is a supply. Without an occurrence, it is a window.
func (f *formula) demandHasSupply(r ranges.Extent, stops []int32) (isNew bool) {
	if f.ranges[r] {
		return false
	}
	f.ranges[r] = true
	explicit := f.index.Explicit
	beforeDemand := r.A + r.Rise - 1 + explicit
	clause := []sat.Lit{f.someEnd(r.S, beforeDemand)}
	if len(stops) > 0 {
		clause = append(clause, f.someEnd(beforeDemand, r.B+explicit).Not())
	}
	slices.Sort(stops)
	for k, j := range stops {
		supply := check.Meaning{Sense: check.Both, A: j - (r.A - r.S), B: j - 1 + explicit, C: j - 1}
		supply.D = r.RangeEnd(f.index, j)
		if r.Rise > 0 && k > 0 {
			supply.C += int32(k)
			supply.B = supply.C
		}
		if supply.C < supply.D {
			clause = append(clause, f.both(supply))
		}
	}
	f.add(clause...)
	return true
}
