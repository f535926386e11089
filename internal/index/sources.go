package index

import (
	"fmt"
	"math"

	"github.com/lzend/lzend/internal/base/radix"
)

// NoSource marks a phrase that copies nothing.
const NoSource = -1

// IllegalPhrase is the error about a phrase that has no source. Its number counts from 1.
type IllegalPhrase struct{ Number, Start, Length int }

func (p IllegalPhrase) Error() string {
	return fmt.Sprintf("phrase %d (start %d, length %d) has no earlier occurrence that ends where a phrase ends",
		p.Number, p.Start, p.Length)
}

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
			return nil, IllegalPhrase{i + 1, int(s), int(e - s)}
		}
		s = e
	}
	return sources, nil
}

// sourceEnds returns the first end at which each phrase's copy occurs, or the largest int32. It takes the copies by
// their heads, and so reads the index from left to right.
func (x *Index) sourceEnds(ends []int32) []int32 {
	type copied struct {
		place
		length int32
	}
	sourceEnds := make([]int32, len(ends))
	copies := make([]copied, len(ends))
	byHead := make([]uint64, 0, len(ends)) // head and phrase
	s := int32(0)
	for i, e := range ends {
		sourceEnds[i] = math.MaxInt32
		if length := e - s - x.Explicit; length > 0 {
			copies[i] = copied{x.placeOf(s + length), length}
			byHead = append(byHead, radix.Pair(copies[i].head, int32(i)))
		}
		s = e
	}
	set := x.NewEndSet(ends)
	for _, key := range radix.SortByHigh(byHead, nil) {
		c := &copies[radix.Low(key)]
		sourceEnds[radix.Low(key)] = set.First(x.findAt(c.place, c.length))
	}
	return sourceEnds
}
