package paths

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
)

// Sections keep a sweep within the cache, and let cores share it. Each owns a stretch of ends, and
// is laid out some phrases beyond it on both sides, since cheapest paths that start apart soon run
// together. The bound does not rest on that; see join.

const (
	sectionItems  = 1 << 15 // windows and supplies; with more, a layout leaves the cache
	marginPhrases = 24      // a margin is swept twice; too narrow a one loses bound at the seams
	// SectionPhrases are the fewest that are worth a section.
	SectionPhrases = 8 * marginPhrases
	// SampleEvery so many windows and supplies, one is taken to find stretches with equal work.
	SampleEvery = 61
)

// Stretch is the part of the text that a section covers.
type Stretch struct {
	Owned    Span
	From, To int32 // of the layout
	Items    int   // about how many windows and supplies it owns
}

// Divide cuts the text, at ends of the path, into stretches with about equal work. The sample has
// the position of one supply in SampleEvery.
func Divide(x *index.Index, path []int32, windows Windows, sample []int32, workers int) []Stretch {
	for i := 0; i < len(windows); i += SampleEvery {
		sample = append(sample, windows[i].End)
	}
	slices.Sort(sample)
	parts := len(sample)*SampleEvery/sectionItems/workers*workers + workers
	var stretches []Stretch
	next := Stretch{Owned: Span{First: 1}}
	done := 0
	doneItems := 0
	for part := 1; part < parts && len(sample) > 0; part++ {
		item := part * len(sample) / parts
		at, _ := slices.BinarySearch(path, sample[item])
		if at < done+SectionPhrases || at+SectionPhrases > len(path) {
			continue
		}
		seam := path[at]
		next.Owned.Last = seam
		next.To = path[at+marginPhrases]
		next.Items = (item - doneItems) * SampleEvery
		stretches = append(stretches, next)
		next = Stretch{Owned: Span{First: seam + 1}, From: min(path[at-marginPhrases], windows.Earliest(seam+1))}
		done = at
		doneItems = item
	}
	next.Owned.Last = x.N
	next.To = x.N
	next.Items = (len(sample) - doneItems) * SampleEvery
	return append(stretches, next)
}

// profile is the costs of the paths to some positions: costs[i] holds up to position lasts[i].
type profile struct {
	lasts []int32
	costs []int64
}

func (s *Sweeper) profile(l *Layout, zone Span) (p profile) {
	for i, last := l.NodeAt(zone.First), l.NodeAt(zone.Last); i <= last; i++ {
		p.lasts = append(p.lasts, min(l.Last(i), zone.Last))
		p.costs = append(p.costs, s.Costs[i])
	}
	return p
}

// join returns how much may be added to the costs of a section, given those of the one before over
// the zone of their seam. Every path crosses the seam from there, so the least difference is safe.
func join(before, after profile) int64 {
	least := int64(math.MaxInt64)
	for i, j := 0, 0; i < len(before.lasts); {
		least = min(least, before.costs[i]-after.costs[j])
		last := min(before.lasts[i], after.lasts[j])
		i += int(flat.Count(before.lasts[i] == last))
		j += int(flat.Count(after.lasts[j] == last))
	}
	return least
}

// Seams is what a swept section adds to the cost of the whole text.
type Seams struct {
	first, last profile // over the zones from which a phrase can cross each seam
	cost        int64   // of the last section's whole path
}

// Seams takes the layout that was last swept.
func (s *Sweeper) Seams(l *Layout, of Stretch, windows Windows) (seams Seams) {
	if of.Owned.First > 1 {
		seams.first = s.profile(l, Span{windows.Earliest(of.Owned.First), of.Owned.First - 1})
	}
	if of.Owned.Last == of.To {
		seams.cost = s.Costs[l.Size()-1]
	} else {
		seams.last = s.profile(l, Span{windows.Earliest(of.Owned.Last + 1), of.Owned.Last})
	}
	return seams
}

// Total adds up sections from left to right. No path through them all is cheaper than its Cost.
type Total struct {
	Cost int64
	last profile
}

// Add takes the next section.
func (t *Total) Add(next Seams) {
	if next.first.lasts != nil {
		t.Cost += join(t.last, next.first)
	}
	t.Cost += next.cost
	t.last = next.last
}
