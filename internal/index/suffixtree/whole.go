package suffixtree

import (
	"context"
	"fmt"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
)

// BytesPerSymbol bounds what NewWhole allocates.
const BytesPerSymbol = 60

// Whole is the tree that has every position for a leaf.
type Whole struct {
	*Tree
	*index.Index
	Fresh []int32 // by position: its longest suffix that also occurs wholly before its own start
}

// NewWhole refuses a text whose tree does not fit in the machine's memory.
func NewWhole(ctx context.Context, x *index.Index) (*Whole, error) {
	if err := memory.Check(BytesPerSymbol * int64(x.N)); err != nil {
		return nil, fmt.Errorf("%w for this machine: its suffix tree %w; take a prefix", index.ErrTooLong, err)
	}
	positions := make([]int32, x.N+1)
	for e := range positions {
		positions[e] = int32(e)
	}
	tree := Sample(x, positions[1:], func(int) bool { return ctx.Err() == nil })
	if tree == nil {
		return nil, ctx.Err()
	}
	t := &Whole{Tree: tree, Index: x, Fresh: positions}
	for rank, e := range tree.order { // in this order the nodes visited lie close together
		if rank%leavesPerPace == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		t.Fresh[e] = t.longestDisjoint(t.Above[e], e)
	}
	return t, nil
}

// longestDisjoint climbs to where the first occurrence stops overlapping the one at e.
func (t *Whole) longestDisjoint(v, e int32) int32 {
	overlapping := int32(0)
	for t.Nodes[v].Depth > e-t.Nodes[v].First {
		node := &t.Nodes[v]
		overlapping = e - node.First
		if jump := &t.Nodes[node.Jump]; jump.Depth > e-jump.First {
			v = node.Jump
		} else {
			v = node.Parent
		}
	}
	return max(overlapping, t.Nodes[v].Depth)
}

// Longest is like that of the index, but takes constant time.
func (t *Whole) Longest(e int32) int32 { return max(1, t.Fresh[e-t.Explicit]+t.Explicit) }

// Forced reports whether no phrase can reach across e.
func (t *Whole) Forced(e int32) bool { return e == t.N || t.Longest(e+1) == 1 }

// Unserved returns, for each illegal phrase, the highest node above its copy that needs an
// earlier end and has none.
func (t *Whole) Unserved(ends []int32) []int32 {
	marks := t.NewMarks()
	var nodes []int32
	s := int32(0)
	for _, e := range ends {
		if !marks.Allow(s, e) && e-s <= t.Longest(e) {
			nodes = append(nodes, t.Locus(t.Above[e-t.Explicit], marks.Reach(e)+1-t.Explicit))
		}
		marks.Add(e)
		s = e
	}
	return nodes
}
