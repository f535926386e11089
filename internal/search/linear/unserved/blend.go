package unserved

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/linear/matrix"
)

// A column with a lower share than this is ignored.
const leastShare = 1e-3

// blend holds the columns that have a share.
type blend struct {
	*matrix.Graph
	index    *index.Index
	Columns  []matrix.Column
	first    []int32         // by node: its place in reaching
	reaching []matrix.Column // for each node, those that start before it and end there or later; the latest start first
}

func newBlend(x *index.Index, columns []matrix.Column) *blend {
	b := &blend{index: x}
	for _, c := range columns {
		if c.Share > leastShare || c.End == x.N {
			b.Columns = append(b.Columns, c)
		}
	}
	b.Graph = matrix.NewGraph(b.Columns)
	b.first = make([]int32, len(b.Positions)+1)
	for j := range b.Columns {
		for node := b.From[j] + 1; node <= b.To[j]; node++ {
			b.first[node]++
		}
	}
	for node := range b.Positions {
		b.first[node+1] += b.first[node]
	}
	b.reaching = make([]matrix.Column, b.first[len(b.Positions)])
	byStart := slices.Clone(b.Columns)
	slices.SortStableFunc(byStart, func(c, d matrix.Column) int { return int(c.Start - d.Start) })
	for _, c := range byStart {
		for node, last := b.NodeFrom(c.Start)+1, b.NodeFrom(c.End); node <= last; node++ {
			b.first[node]--
			b.reaching[b.first[node]] = c
		}
	}
	return b
}

// reach lists the columns that start before a position and end there or later, the latest start first.
func (b *blend) reach(position int32) []matrix.Column {
	node := b.NodeFrom(position)
	return b.reaching[b.first[node]:b.first[node+1]]
}

// need is the least length of an occurrence that ends at a position and has a supply.
func (b *blend) need(position int32) int32 {
	reaching := b.reach(position)
	switch {
	case len(reaching) == 0:
		return math.MaxInt32
	case b.index.Explicit > 0 && b.Positions[b.NodeFrom(position)] == position:
		return 1
	}
	return position - reaching[0].Start + 1
}
