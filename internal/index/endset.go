package index

import "github.com/lzend/lzend/internal/base/bitset"

// EndSet is a fixed set of positions, among which it finds the occurrences of a string.
type EndSet struct {
	index  *Index
	ranks  bitset.Counted
	byRank minima
}

// NewEndSet takes distinct positions.
func (x *Index) NewEndSet(positions []int32) *EndSet {
	set := &EndSet{index: x}
	set.ranks.Reset(x.N)
	for _, e := range positions {
		set.ranks.Add(x.rank[e])
	}
	byRank := make([]int32, set.ranks.Count())
	for _, e := range positions {
		byRank[set.ranks.Below(x.rank[e])] = e
	}
	set.byRank = newMinima(byRank)
	return set
}

// Occurrences is like that of Index, but lists only positions of the set.
func (s *EndSet) Occurrences(e, length int32) []int32 {
	from, to := s.index.RanksOf(e, length)
	return s.byRank[0][s.ranks.Below(from):s.ranks.Below(to)]
}

// First is the earliest of the Occurrences, or the largest int32 if there is none.
func (s *EndSet) First(e, length int32) int32 { return s.firstAmong(s.index.RanksOf(e, length)) }

func (s *EndSet) firstAmong(fromRank, toRank int32) int32 {
	return s.byRank.least(s.ranks.Below(fromRank), s.ranks.Below(toRank))
}
