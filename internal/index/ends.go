package index

import (
	"fmt"
	"math"
)

// NoSource marks a phrase that copies nothing.
const NoSource = -1

// Greedy returns the ends of the parsing that always takes the longest legal phrase.
func (x *Index) Greedy() []int32 { return x.Repair([]int32{x.N}) }

// Repair splits each illegal phrase greedily, and returns the ends of a legal parsing.
func (x *Index) Repair(ends []int32) []int32 {
	repaired, _ := x.RepairCounted(ends)
	return repaired
}

// RepairCounted also tells its work, in rough nanoseconds.
func (x *Index) RepairCounted(ends []int32) (repaired []int32, work int) {
	const workPerPhrase, workPerTry = 250, 50
	marks := x.NewMarks()
	repaired = make([]int32, 0, max(len(ends), 16))
	s := int32(0)
	for _, goal := range ends {
		for s < goal {
			e := goal
			if goal-s > shortText && !x.Fits(s, e) {
				e = x.Furthest(s)
			}
			for !marks.Allow(s, e) {
				e, work = e-1, work+workPerTry
			}
			marks.Add(e)
			repaired, s = append(repaired, e), e
		}
	}
	return repaired, work + workPerPhrase*len(repaired)
}

// Sources returns where the earliest source of each phrase starts, or names the first illegal phrase.
func (x *Index) Sources(ends []int32) ([]int32, error) {
	set, sources := x.NewEndSet(ends), make([]int32, len(ends))
	s := int32(0)
	for i, e := range ends {
		sourceEnd, copied := int32(math.MaxInt32), e-s-x.Explicit
		if copied > 0 {
			sourceEnd = set.First(s+copied, copied)
		}
		switch {
		case sourceEnd <= s:
			sources[i] = sourceEnd - copied
		case e-s == 1:
			sources[i] = NoSource
		default:
			return nil, fmt.Errorf("phrase %d (start %d, length %d) has no earlier occurrence that ends where a phrase ends",
				i+1, s, e-s)
		}
		s = e
	}
	return sources, nil
}
