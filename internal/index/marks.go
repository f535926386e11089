package index

import "github.com/lzend/lzend/internal/suffixtree"

// Marks holds the ends of a parsing under construction, added from left to right. A node is
// marked with the first end among its positions, so the ancestors of a marked node are marked.
type Marks struct {
	index *Index
	first []int32
}

// NewMarks starts with no ends.
func (x *Index) NewMarks() *Marks {
	m := &Marks{index: x, first: make([]int32, len(x.Nodes))}
	m.first[suffixtree.Root] = -1
	return m
}

// Add records an end to the right of all others, and returns how many nodes that marked.
func (m *Marks) Add(e int32) (marked int) {
	for v := m.index.Above[e]; m.first[v] == 0; v = m.index.Nodes[v].Parent {
		m.first[v] = e
		marked++
	}
	return marked
}

// Remove takes back the end added last.
func (m *Marks) Remove(e int32) {
	for v := m.index.Above[e]; m.first[v] == e; v = m.index.Nodes[v].Parent {
		m.first[v] = 0
	}
}

// Reach is the length of the longest phrase ending at e that the recorded ends allow.
func (m *Marks) Reach(e int32) int32 {
	return max(1, m.index.Nodes[m.lowest(e)].Depth+m.index.Explicit)
}

// lowest finds the deepest marked node above the copy of a phrase that ends at e.
func (m *Marks) lowest(e int32) int32 {
	v := m.index.Above[e-m.index.Explicit]
	for m.first[v] == 0 {
		node := &m.index.Nodes[v]
		if v = node.Parent; m.first[v] == 0 && m.first[node.Jump] == 0 {
			v = node.Jump
		}
	}
	return v
}
