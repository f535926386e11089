// Package index answers which phrases a text allows.
//
// A parsing is a set of ends: the positions 1..n after which a phrase stops, n among them. A
// phrase is a copy followed by Explicit symbols. It is legal if it has one symbol, or if its copy
// is a suffix of the text up to an earlier end.
package index

import (
	"context"
	"sort"

	"github.com/lzend/lzend/internal/suffixtree"
)

// Index is immutable and may be shared between goroutines.
type Index struct {
	*suffixtree.Tree
	N        int32
	Explicit int32 // symbols after each copy: 0, or 1 for Kreft and Navarro
}

// New indexes a text.
func New(ctx context.Context, text []int32, explicit int) (*Index, error) {
	tree, err := suffixtree.Build(ctx, text)
	if err != nil {
		return nil, err
	}
	return &Index{Tree: tree, N: int32(len(text)), Explicit: int32(explicit)}, nil
}

// Longest bounds the length of a phrase that ends at e, in any parsing. As e grows, e-Longest(e)
// never falls.
func (x *Index) Longest(e int32) int32 { return max(1, x.Fresh[e-x.Explicit]+x.Explicit) }

// ShortestCopy is the length from which a copy needs a source: one symbol is always a phrase.
func (x *Index) ShortestCopy() int32 { return 2 - x.Explicit }

// Forced reports whether no phrase can reach across e.
func (x *Index) Forced(e int32) bool { return e == x.N || x.Longest(e+1) == 1 }

// Furthest bounds the end of a phrase that starts after s, for s < n.
func (x *Index) Furthest(s int32) int32 {
	tooFar := func(e int32) bool { return e > x.N || e-x.Longest(e) > s }
	step := int32(1)
	for !tooFar(s + 2*step) {
		step *= 2
	}
	from := s + step
	return from + int32(sort.Search(int(step), func(i int) bool { return tooFar(from + 1 + int32(i)) }))
}

// Floor is the size of the smallest parsing whose copies may end anywhere: a lower bound.
func (x *Index) Floor() int { return x.countBackwards(x.Longest) }

// LZ77 is z, the size of the LZ77 parsing whose copies may overlap their sources.
func (x *Index) LZ77() int { return x.countBackwards(x.Repeated) }

// LZ77NoOverlap is z_no.
func (x *Index) LZ77NoOverlap() int {
	return x.countBackwards(func(e int32) int32 { return x.Fresh[e] })
}

// countBackwards may start from the right since any part of an LZ77 phrase is a phrase too.
func (x *Index) countBackwards(longest func(e int32) int32) int {
	count := 0
	for e := x.N; e > 0; e -= max(1, longest(e)) {
		count++
	}
	return count
}
