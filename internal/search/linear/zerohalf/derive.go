// Package zerohalf finds Chvátal–Gomory cuts with the multipliers 0 and 1/2.
//
// Take some rows, and some positions, the flips. Every parsing has exactly one phrase that reaches a flip
// from before, which is a row too. Add up the rows and the odd flips, take away the even flips, halve
// everything and round up. A parsing's sum is whole, so it satisfies the result.
//
// Say three phrases are such that a parsing needs one of any two. A blend can take half of each. The
// three rows add up to "twice their sum is at least 3", and the cut says "their sum is at least 2".
//
//	derive.go     the cut of some rows and flips
//	eliminate.go  finding rows whose cut the shares violate
//	flips.go      finding their flips
//	separate.go   choosing among those cuts
package zerohalf

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
)

const (
	workPerOpenTerm   = 60
	workPerComparison = 1
)

// Derive takes the flips in rising order, and the text's length. The cut is right for the phrases
// that the windows allow. Its time and its size can grow with the square of the rows' terms, so it tells of its work as
// it goes, and returns false if it was stopped.
func Derive(
	rows []matrix.Row, flips []int32, windows paths.Windows, length int32, working pace.Func,
) (cut matrix.Row, derived bool) {
	var terms []matrix.Term
	floor := int32(len(flips) % 2)
	for _, row := range rows {
		terms = append(terms, row.Terms...)
		floor += row.Floor
	}
	sign := int32(1)
	for _, flip := range flips {
		ends := paths.Span{First: flip, Last: length}
		if beyond, found := windows.Beyond(flip); found {
			ends.Last = beyond - 1
		}
		terms = append(terms, matrix.Term{Starts: paths.Span{Last: flip - 1}, Ends: ends, Coefficient: sign})
		sign = -sign
	}
	slices.SortFunc(terms, func(a, b matrix.Term) int { return cmp.Compare(a.Ends.First, b.Ends.First) })
	h := halver{windows: windows}
	if !h.sweep(terms, working) {
		return matrix.Row{}, false
	}
	return matrix.Row{Terms: slices.Clone(h.halved), Floor: roundedHalf(floor)}, true
}

func roundedHalf(number int32) int32 { return (number + 1) >> 1 }

// halver goes through runs of ends that the same terms hold.
type halver struct {
	windows paths.Windows
	open    []matrix.Term
	changes []change
	halved  []matrix.Term
	// The places in halved of the terms of the run before and of this one. A term grows while it stays alike.
	before, now []int
}

// change says by how much the sum of the coefficients changes from a start on.
type change struct{ start, by int32 }

// sweep takes terms in the order of their first ends.
func (h *halver) sweep(terms []matrix.Term, working pace.Func) (going bool) {
	var run paths.Span
	for len(terms)+len(h.open) > 0 {
		run.First = run.Last + 1
		if len(h.open) == 0 {
			run.First = terms[0].Ends.First
		}
		for len(terms) > 0 && terms[0].Ends.First == run.First {
			h.open = append(h.open, terms[0])
			terms = terms[1:]
		}
		run.Last = h.open[0].Ends.Last
		for _, t := range h.open {
			run.Last = min(run.Last, t.Ends.Last)
		}
		if len(terms) > 0 {
			run.Last = min(run.Last, terms[0].Ends.First-1)
		}
		h.halve(run)
		if !working(workPerOpenTerm*len(h.open) + workPerComparison*len(h.before)*len(h.now)) {
			return false
		}
		h.open = slices.DeleteFunc(h.open, func(t matrix.Term) bool { return t.Ends.Last == run.Last })
	}
	return true
}

func (h *halver) halve(ends paths.Span) {
	h.changes = h.changes[:0]
	for _, t := range h.open {
		h.changes = append(h.changes, change{t.Starts.First, t.Coefficient}, change{t.Starts.Last + 1, -t.Coefficient})
	}
	slices.SortFunc(h.changes, func(a, b change) int { return cmp.Compare(a.start, b.start) })
	h.before, h.now = h.now, h.before[:0]
	earliest := h.windows.Earliest(ends.First)
	var sum, half, first int32
	for i, c := range h.changes {
		sum += c.by
		if i+1 < len(h.changes) && h.changes[i+1].start == c.start || roundedHalf(sum) == half {
			continue
		}
		if c.start > earliest { // or else no phrase has the starts before, and they may go with these
			h.add(matrix.Term{Starts: paths.Span{First: first, Last: c.start - 1}, Ends: ends, Coefficient: half})
			first = c.start
		}
		half = roundedHalf(sum)
	}
}

func (h *halver) add(t matrix.Term) {
	if t.Coefficient == 0 {
		return
	}
	for _, place := range h.before {
		if old := &h.halved[place]; old.Starts == t.Starts && old.Coefficient == t.Coefficient &&
			old.Ends.Last+1 == t.Ends.First {
			old.Ends.Last = t.Ends.Last
			h.now = append(h.now, place)
			return
		}
	}
	h.now = append(h.now, len(h.halved))
	h.halved = append(h.halved, t)
}
