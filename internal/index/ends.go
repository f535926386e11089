package index

import "fmt"

// NoSource marks a phrase that copies nothing.
const NoSource = -1

// Greedy returns the ends of the parsing that always takes the longest legal phrase.
func (x *Index) Greedy() []int32 { return x.Repair([]int32{x.N}) }

// Repair splits each illegal phrase greedily, and returns the ends of a legal parsing.
func (x *Index) Repair(ends []int32) []int32 {
	marks := x.NewMarks()
	repaired := make([]int32, 0, max(len(ends), 16))
	s := int32(0)
	for _, goal := range ends {
		for s < goal {
			e := min(goal, x.Furthest(s))
			for marks.Reach(e) < e-s {
				e--
			}
			marks.Add(e)
			repaired, s = append(repaired, e), e
		}
	}
	return repaired
}

// Sources returns where the copy of each phrase starts, or names the first illegal phrase.
func (x *Index) Sources(ends []int32) ([]int32, error) {
	marks := x.NewMarks()
	sources := make([]int32, len(ends))
	s := int32(0)
	for i, e := range ends {
		v, copied := marks.lowest(e), e-s-x.Explicit
		switch {
		case copied > 0 && x.Nodes[v].Depth >= copied:
			sources[i] = marks.first[x.Locus(v, copied)] - copied
		case e-s == 1:
			sources[i] = NoSource
		default:
			return nil, fmt.Errorf("phrase %d (start %d, length %d) has no earlier occurrence that ends where a phrase ends",
				i+1, s, e-s)
		}
		marks.Add(e)
		s = e
	}
	return sources, nil
}

// Unserved returns, for each illegal phrase, the highest node above its copy that needs an
// earlier end and has none.
func (x *Index) Unserved(ends []int32) []int32 {
	marks := x.NewMarks()
	var nodes []int32
	s := int32(0)
	for _, e := range ends {
		if reach := marks.Reach(e); reach < e-s && e-s <= x.Longest(e) {
			nodes = append(nodes, x.Locus(x.Above[e-x.Explicit], reach+1-x.Explicit))
		}
		marks.Add(e)
		s = e
	}
	return nodes
}
