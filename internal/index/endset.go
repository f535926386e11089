package index

import "github.com/lzend/lzend/internal/base/bitset"

// EndSet is a fixed set of positions, among which it finds the occurrences of a string.
type EndSet struct {
	index   *Index
	ranks   bitset.Counted
	byRank  minima
	touched int32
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

// touch is a Toucher's, for the copies of phrases with these ends.
func (s *EndSet) touch(ends []int32) {
	x := s.index
	sum := s.touched
	for _, e := range ends {
		rank := x.rank[e-x.Explicit]
		sum += x.shared[0][rank] + s.byRank[0][min(int(s.ranks.Below(rank)), len(s.byRank[0])-1)]
	}
	s.touched = sum
}

func (s *EndSet) placesOf(e, length int32) (from, to int32) {
	from, to = s.index.RanksOf(e, length)
	return s.ranks.Below(from), s.ranks.Below(to)
}

// Occurrences is the index's, within the set.
func (s *EndSet) Occurrences(e, length int32) []int32 {
	from, to := s.placesOf(e, length)
	return s.byRank[0][from:to]
}

// First is the earliest of the Occurrences, or the largest int32 if there is none.
func (s *EndSet) First(e, length int32) int32 { return s.byRank.least(s.placesOf(e, length)) }
