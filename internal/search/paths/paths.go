// Package paths finds cheapest paths through a text, on which phrases pay and earn prices. Every
// lower bound from prices is the cost of such a path.
//
//	windows.go   which phrases a path may take
//	layout.go    the graph of those phrases, with positions that are alike as one node
//	sweep.go     the cheapest path through a layout
//	through.go   the cheapest path through each node and each phrase
//	stretch.go   dividing a text among layouts
//	evaluate.go  joining their costs
//	stream.go    the cost alone, where a text has too few phrases to be divided
package paths

import "github.com/lzend/lzend/internal/check"

// Unit is the cost of one phrase. All costs are integers.
const Unit = check.Unit

// Span is the numbers from First to Last.
type Span struct{ First, Last int32 }

// Has reports whether a number is one of them.
func (s Span) Has(number int32) bool { return s.First <= number && number <= s.Last }

// Rectangle is a set of phrases, each of which pays what an account says. Its last start is before
// its first end, so a path has at most one of them.
type Rectangle struct {
	FirstStart, LastStart int32
	FirstEnd, LastEnd     int32
	Account               int32
}

// NewRectangle takes where the phrases start, and where they end.
func NewRectangle(starts, ends Span, account int32) Rectangle {
	return Rectangle{starts.First, starts.Last, ends.First, ends.Last, account}
}

// Holds reports whether the phrase from s to e is in the rectangle.
func (r Rectangle) Holds(s, e int32) bool {
	return r.FirstStart <= s && s <= r.LastStart && r.FirstEnd <= e && e <= r.LastEnd
}

// Share is the part of a blend of paths that has an end at a position.
type Share struct {
	Position int32
	Value    float32
}

// Positions lists those that have at least some share.
func Positions(shares []Share, least float32) (positions []int32) {
	for _, share := range shares {
		if share.Value >= least {
			positions = append(positions, share.Position)
		}
	}
	return positions
}

// Cost is that of the cheapest path at some prices, or less.
type Cost int64

// Phrases returns the lower bound that the cost proves.
func (c Cost) Phrases() int { return int((c + Unit - 1) / Unit) }

// Exact returns the bound before it is rounded up.
func (c Cost) Exact() float64 { return float64(c) / Unit }
