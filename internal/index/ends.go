package index

import (
	"fmt"
	"math"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/memory"
)

// NoSource marks a phrase that copies nothing.
const NoSource = -1

// Sources returns where the earliest source of each phrase starts, or names the first illegal phrase.
func (x *Index) Sources(ends []int32) ([]int32, error) {
	sources := x.sourceEnds(ends)
	s := int32(0)
	for i, e := range ends {
		switch {
		case sources[i] <= s:
			sources[i] -= e - s - x.Explicit
		case e-s == 1:
			sources[i] = NoSource
		default:
			return nil, fmt.Errorf("phrase %d (start %d, length %d) has no earlier occurrence that ends where a "+
				"phrase ends",
				i+1, s, e-s)
		}
		s = e
	}
	return sources, nil
}

// copied is the copy of a phrase.
type copied struct{ phrase, rank, length int32 }

// sourceEnds returns the first end at which each phrase's copy occurs, or the largest int32. It takes the copies by
// rank, and so reads the index from left to right.
func (x *Index) sourceEnds(ends []int32) []int32 {
	sourceEnds := make([]int32, len(ends))
	copies := memory.Large[copied](len(ends))[:0]
	var ranks bitset.Counted
	ranks.Reset(x.N)
	s := int32(0)
	for i, e := range ends {
		sourceEnds[i] = math.MaxInt32
		if length := e - s - x.Explicit; length > 0 {
			copies = append(copies, copied{int32(i), x.rank[s+length], length})
			ranks.Add(x.rank[s+length])
		}
		s = e
	}
	byRank := memory.Large[copied](int(ranks.Count()))
	for _, c := range copies {
		byRank[ranks.Below(c.rank)] = c
	}
	set := x.NewEndSet(ends)
	for _, c := range byRank {
		sourceEnds[c.phrase] = set.firstAmong(x.ranksAround(c.rank, c.length))
	}
	return sourceEnds
}
