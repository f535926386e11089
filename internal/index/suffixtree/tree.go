// Package suffixtree builds the suffix tree of a reversed text from its index, for all positions
// or for a sample.
//
// A node stands for the strings that end at the same two or more leaves; they are suffixes of each
// other, and those of its parent are shorter. The common suffix of two prefixes is as long as their
// lowest common node is deep.
package suffixtree

import (
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
)

// Root is the node of the empty string. Nodes are numbered in preorder.
const Root = 0

// Node is an inner node.
type Node struct {
	Parent int32
	Jump   int32 // a skew-binary shortcut upwards: any ancestor is O(log n) steps away
	Depth  int32 // the length of the longest string
	First  int32 // the earliest leaf where the strings end
}

type span struct{ from, to int32 }

// Tree is immutable once built. Its leaves are numbered from 1, in the text's order.
type Tree struct {
	Nodes []Node
	Above []int32 // by leaf: the lowest node that holds it
	order []int32
	spans []span
}

// Pace is told of work done, in rough nanoseconds, and stops it by returning false.
type Pace func(work int) bool

const (
	leavesPerPace  = 1 << 13
	workPerSampled = 100
	workPerLinked  = 30
)

// Sample builds the tree whose leaves are the given positions, which rise. It returns nil if it was stopped.
func Sample(x *index.Index, positions []int32, working Pace) *Tree {
	order, lengths := x.Sort(positions)
	shared := memory.Large[int32](len(positions))[:0]
	for length := range lengths {
		if len(shared)%leavesPerPace == 0 && !working(workPerSampled*min(leavesPerPace, len(positions)-len(shared))) {
			return nil
		}
		order[len(shared)]++
		shared = append(shared, length)
	}
	t := build(order, shared, working)
	if t == nil || !working(workPerLinked*len(positions)) {
		return nil
	}
	return t
}

// SampleEnds builds the tree for phrases that end at the given positions, which rise. It also returns,
// from 1 on, the lowest node above where each one's copy stops, and above its end. The tree is nil if it was stopped.
func SampleEnds(x *index.Index, ends []int32, working Pace) (t *Tree, aboveCopy, aboveEnd []int32) {
	if x.Explicit == 0 {
		if t = Sample(x, ends, working); t == nil {
			return nil, nil, nil
		}
		return t, t.Above, t.Above
	}
	leaves := make([]int32, 0, 2*len(ends))
	aboveCopy = make([]int32, len(ends)+1)
	aboveEnd = make([]int32, len(ends)+1)
	previous := int32(0)
	for i, e := range ends {
		if previous < e-1 {
			leaves = append(leaves, e-1)
		}
		leaves = append(leaves, e)
		previous = e
		aboveEnd[i+1] = int32(len(leaves))
	}
	if t = Sample(x, leaves, working); t == nil {
		return nil, nil, nil
	}
	for i := 1; i <= len(ends); i++ {
		leaf := aboveEnd[i]
		aboveCopy[i] = t.Above[leaf-1]
		aboveEnd[i] = t.Above[leaf]
	}
	return t, aboveCopy, aboveEnd
}

// build takes the leaves by rank, and the length that each shares with the one before. It returns nil if it was
// stopped, and leaves it to the caller to report the work.
func build(order, shared []int32, working Pace) *Tree {
	t := &Tree{order: order, Above: memory.Large[int32](len(order) + 1)}
	above := t.link(shared, working)
	if above == nil || !working(0) {
		return nil
	}
	for rank, v := range above {
		t.Above[order[rank]] = v
	}
	t.addJumps()
	return t
}

// Ends lists the leaves where the strings of v end, in no useful order.
func (t *Tree) Ends(v int32) []int32 { return t.order[t.spans[v].from:t.spans[v].to] }

// Shortest is the length of the shortest string of v, which is not the root.
func (t *Tree) Shortest(v int32) int32 { return t.Nodes[t.Nodes[v].Parent].Depth + 1 }

// Locus is the node that holds the suffix of the given length of v's longest string.
func (t *Tree) Locus(v, length int32) int32 {
	for v != Root {
		node := &t.Nodes[v]
		switch {
		case t.Nodes[node.Parent].Depth < length:
			return v
		case t.Nodes[node.Jump].Depth >= length:
			v = node.Jump
		default:
			v = node.Parent
		}
	}
	return Root
}

func countNodes(shared []int32, deepest int32) int32 {
	depths := make([]int32, 1, deepest+1)
	count := int32(1)
	for _, depth := range shared {
		for depths[len(depths)-1] > depth {
			depths = depths[:len(depths)-1]
		}
		if depths[len(depths)-1] < depth {
			depths = append(depths, depth)
			count++
		}
	}
	return count
}

// link makes a node of each interval of ranks with a common suffix, and returns the node above
// each rank. Scanning from the right completes the nodes in reverse preorder. It returns nil if it was stopped.
func (t *Tree) link(shared []int32, working Pace) []int32 {
	type openNode struct{ depth, to, firstChild int32 }
	deepest := int32(0) // bounds the stacks, which are slow to grow on a long run
	for _, depth := range shared {
		deepest = max(deepest, depth)
	}
	deepest = min(deepest, int32(len(shared))) // A sample may have few leaves, and long strings.
	next := countNodes(shared, deepest)
	t.Nodes = memory.Large[Node](int(next))
	t.spans = memory.Large[span](int(next))
	above := memory.Large[int32](len(shared))
	children := make([]int32, 0, deepest+32) // nodes, and leaves as ^rank, that wait for their parent
	complete := func(node openNode, from int32) {
		next--
		first := int32(len(shared))
		for _, child := range children[node.firstChild:] {
			if child < 0 {
				above[^child] = next
				first = min(first, t.order[^child])
			} else {
				first = min(first, t.Nodes[child].First)
				t.Nodes[child].Parent = next
			}
		}
		t.Nodes[next] = Node{Depth: node.depth, First: first}
		t.spans[next] = span{from, node.to}
		children = append(children[:node.firstChild], next)
	}
	open := append(make([]openNode, 0, deepest+1), openNode{to: int32(len(shared))})
	for rank := int32(len(shared)) - 1; rank >= 0; rank-- {
		if rank%leavesPerPace == leavesPerPace-1 && !working(0) {
			return nil
		}
		children = append(children, ^rank)
		to := rank + 1
		for top := open[len(open)-1]; top.depth > shared[rank]; top = open[len(open)-1] {
			complete(top, rank)
			to = top.to
			open = open[:len(open)-1]
		}
		if open[len(open)-1].depth < shared[rank] {
			open = append(open, openNode{shared[rank], to, int32(len(children) - 1)})
		}
	}
	complete(open[0], 0)
	return above
}

func (t *Tree) addJumps() {
	level := memory.Large[int32](len(t.Nodes))
	for v := 1; v < len(t.Nodes); v++ {
		parent := t.Nodes[v].Parent
		once := t.Nodes[parent].Jump
		twice := t.Nodes[once].Jump
		level[v] = level[parent] + 1
		t.Nodes[v].Jump = parent
		if level[parent]-level[once] == level[once]-level[twice] {
			t.Nodes[v].Jump = twice
		}
	}
}
