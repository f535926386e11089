// Package unserved finds the ranges and stairs that a blend of paths violates.
//
//	unserved.go  where a constraint's string may end
//	probe.go     the most violated string that ends at a position
//	widen.go     the best constraint of a string
//	blend.go     the phrases that reach a position
package unserved

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/noise"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/ranges"
)

// Every position near an end is probed, which in new text is all of them. Inside a long phrase, a
// string matters if it is rarer than its parts: it spans an edit. A few of those are drawn each time.

const (
	// Positions this near an end are probed, but except at the end itself only for short strings.
	near        = 8
	shortString = 16
	// A probe gets at least leastProbeWork on average, and never more than mostProbeWork. A task may use the work of
	// advancedProbes in advance.
	leastProbeWork = 3000
	advancedProbes = 32
	mostProbeWork  = 200_000
	// This many strings that span an edit are drawn from each long phrase.
	editsPerPhrase = 8

	itemsPerTask = 256
	workPerNeed  = 8
	workPerEdit  = 2000
)

// Search describes one search for constraints.
type Search struct {
	Index           *index.Index
	Columns         []matrix.Column // by end, and then by start
	Tolerance       float32         // the violation that is not worth a constraint
	Budget          int             // work, about; with little, strings that occur very often are missed
	MostOccurrences int             // of all strings together
	Seed            uint64
}

// finding is the string (s, a], and by how much the demands up to a copy's end exceed its supplies.
type finding struct {
	s, a, copyEnd int32
	occurrences   int32
	violation     float32
}

// Separate returns at most a range and a stair for each end, and false if it was stopped.
func (s Search) Separate(team pace.Team) (constraints []ranges.Constraint, going bool) {
	b := newBlend(s.Index, s.Columns)
	sieve := s.Index.NewSieve(b.Positions, func(tasks int, task func(int) int) bool {
		return team.Each(tasks, func(_, i int) int { return workPerNeed * task(i) })
	})
	edits, going := collect(team, sieve != nil, len(b.Columns), func(_, j int, out *[]finding) int {
		return s.drawEdits(b.Columns[j], out)
	})
	positions, thorough := s.positions(b, edits)
	found, going := s.probeAll(probe{blend: b, sieve: sieve, tolerance: s.Tolerance}, positions, thorough, team, going)
	found = s.worthiest(strongestByEnd(found))
	constraints, going = collect(team, going, len(found), func(_, i int, out *[]ranges.Constraint) int {
		return b.widen(found[i], s.Tolerance, out)
	})
	if s.Index.Explicit == 0 {
		return constraints, going
	}
	stairs, going := collect(team, going, len(edits), func(_, i int, out *[]stair) int {
		return b.climb(edits[i], s.Tolerance, out)
	})
	return append(constraints, steepestByEnd(stairs)...), going
}

// probeAll probes the positions. Each probe may use the work that those before it have left over.
func (s Search) probeAll(
	like probe, positions []int32, thorough *bitset.Sparse, team pace.Team, going bool,
) ([]finding, bool) {
	probes := slices.Repeat([]probe{like}, team.Size())
	credits := make([]int, team.Size())
	part := max(leastProbeWork, s.Budget/(len(positions)+1))
	return collect(team, going, len(positions), func(worker, i int, out *[]finding) int {
		if i%itemsPerTask == 0 {
			credits[worker] = part * advancedProbes
		}
		longest := int32(shortString)
		if thorough.Has(positions[i]) {
			longest = s.Index.N
		}
		work := probes[worker].at(positions[i], longest, min(credits[worker]+part, mostProbeWork), out)
		credits[worker] += part - work
		return work
	})
}

// collect joins, in order, what n calls of find give. It does nothing unless the search is still going.
func collect[T comparable](
	team pace.Team, going bool, n int, find func(worker, i int, out *[]T) (work int),
) ([]T, bool) {
	parts := make([][]T, (n+itemsPerTask-1)/itemsPerTask)
	going = going && team.Each(len(parts), func(worker, task int) (work int) {
		for i := task * itemsPerTask; i < min(n, (task+1)*itemsPerTask); i++ {
			work += find(worker, i, &parts[task])
		}
		return work
	})
	return slices.Concat(parts...), going
}

// drawEdits draws suffixes of a long copy that are as short as their occurrences allow, and shortens them likewise from
// the right.
func (s Search) drawEdits(c matrix.Column, out *[]finding) (work int) {
	x := s.Index
	copyEnd := c.End - x.Explicit
	if c.Share < s.Tolerance/2 {
		return 0
	}
	var lengths []int32
	for length := copyEnd - c.Start; length > near; length-- {
		length = x.ShortestAlike(copyEnd, length)
		lengths = append(lengths, max(length, x.ShortestCopy()))
	}
	chance := float32(editsPerPhrase) / float32(len(lengths))
	for i, length := range lengths {
		if start := copyEnd - length; i == 0 || noise.At(start, s.Seed) < chance {
			occurrences := x.Count(x.Find(copyEnd, length))
			prefix := ranges.ShortestPrefix(x, start, x.ShortestCopy(), length, occurrences)
			*out = append(*out, finding{s: start, a: start + prefix, copyEnd: copyEnd})
			work += workPerEdit
		}
	}
	return work + workPerEdit*len(lengths)/16
}

// positions lists those to be probed, and tells at which long strings matter too.
func (s Search) positions(b *blend, edits []finding) (positions []int32, thorough *bitset.Sparse) {
	last := s.Index.N - s.Index.Explicit
	chosen := bitset.NewSparse(last)
	thorough = bitset.NewSparse(last)
	for _, e := range b.Positions[1:] {
		for position := max(1, e-near); position <= min(e+near, last); position++ {
			chosen.Add(position)
		}
		thorough.Add(e - s.Index.Explicit)
	}
	for _, edit := range edits {
		chosen.Add(edit.a)
		thorough.Add(edit.a)
	}
	return chosen.List(), thorough
}

// strongestByEnd prefers, of findings that are about equally violated, the shortest string with the widest range.
func strongestByEnd(found []finding) []finding {
	const grades = 256
	slices.SortFunc(found, func(f, g finding) int {
		return cmp.Or(cmp.Compare(f.copyEnd, g.copyEnd),
			cmp.Compare(int(g.violation*grades+0.5), int(f.violation*grades+0.5)),
			cmp.Compare(g.s, f.s), cmp.Compare(f.a, g.a))
	})
	return slices.CompactFunc(found, func(f, g finding) bool { return f.copyEnd == g.copyEnd })
}

// worthiest keeps the findings that are most violated for their number of occurrences, since every evaluation will have
// to go through those.
func (s Search) worthiest(found []finding) []finding {
	total := 0
	for i, f := range found {
		found[i].occurrences = int32(s.Index.Count(s.Index.Find(f.a, f.a-f.s)))
		total += int(found[i].occurrences)
	}
	if total <= s.MostOccurrences {
		return found
	}
	worth := func(f finding) float32 { return f.violation * f.violation / float32(f.occurrences) }
	slices.SortStableFunc(found, func(f, g finding) int { return cmp.Compare(worth(g), worth(f)) })
	for total > s.MostOccurrences {
		total -= int(found[len(found)-1].occurrences)
		found = found[:len(found)-1]
	}
	slices.SortFunc(found, func(f, g finding) int { return cmp.Compare(f.copyEnd, g.copyEnd) })
	return found
}
