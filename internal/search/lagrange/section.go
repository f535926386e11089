package lagrange

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/index"
)

// Sections keep a sweep within the cache, and let cores share it. Each owns a stretch of ends, and
// is laid out some phrases beyond it on both sides, since cheapest paths that start apart soon run
// together. The bound does not rest on that; see join.

const (
	sectionItems   = 1 << 15           // windows and supplies; with more, a layout leaves the cache
	marginPhrases  = 24                // a margin is swept twice; too narrow a one loses bound at the seams
	sectionPhrases = 8 * marginPhrases // the fewest that are worth a section
	sampleEvery    = 61                // of the windows and supplies, to find stretches with equal work
)

type stretch struct {
	owned    span
	from, to int32 // of the layout
	items    int   // about how many windows and supplies it owns
}

func (s stretch) owns(position int32) bool {
	return s.owned.first <= position && position <= s.owned.last
}

// divide cuts the text, at ends of the path, into stretches with about equal work. The sample has
// the position of one supply in sampleEvery.
func divide(x *index.Index, path []int32, windows []index.Window, sample []int32, workers int) []stretch {
	for i := 0; i < len(windows); i += sampleEvery {
		sample = append(sample, windows[i].End)
	}
	slices.Sort(sample)
	parts := len(sample)*sampleEvery/sectionItems/workers*workers + workers
	var stretches []stretch
	next, done, doneItems := stretch{owned: span{first: 1}}, 0, 0
	for part := 1; part < parts && len(sample) > 0; part++ {
		item := part * len(sample) / parts
		at, _ := slices.BinarySearch(path, sample[item])
		if at < done+sectionPhrases || at+sectionPhrases > len(path) {
			continue
		}
		seam := path[at]
		next.owned.last, next.to, next.items = seam, path[at+marginPhrases], (item-doneItems)*sampleEvery
		stretches = append(stretches, next)
		next = stretch{owned: span{first: seam + 1}, from: min(path[at-marginPhrases], zone(windows, seam).first)}
		done, doneItems = at, item
	}
	next.owned.last, next.to, next.items = x.N, x.N, (len(sample)-doneItems)*sampleEvery
	return append(stretches, next)
}

// zone holds the starts from which the windows let a phrase cross a seam.
func zone(windows []index.Window, seam int32) span {
	if passed := between(windows, 0, seam+1, windowEnd); len(passed) > 0 {
		return span{passed[len(passed)-1].Start, seam}
	}
	return span{0, seam}
}

type section struct {
	stretch
	layout
	shares     []float32 // by node
	path       []int32   // the cheapest path's ends that the section owns
	pathShares []float32
	hits       []int32 // the rectangles that hold a phrase of that path
}

// workspace is what a goroutine needs to work on one section after another.
type workspace struct {
	draft
	sweeper
	covers []span // by node: the start and end of the path's phrase that reaches it
	found  []int32
}

// addDemands takes those that a phrase of the stretch can have. With accounts, it leaves out those that are free.
func (w *workspace) addDemands(where stretch, constraints []constraint, explicit int32, accounts []int32) {
	from, to := placesBetween(constraints, where.from+1, where.to-explicit, func(c constraint) int32 { return c.a })
	for id := from; id < to; id++ {
		if c := &constraints[id]; (accounts == nil || accounts[2*id] > 0) && c.a+c.rise+explicit <= where.to {
			w.rectangles = append(w.rectangles, c.demand(explicit, int32(id)))
		}
	}
}

// follow lists the ends and hits of the last sweep's path, and moves the shares towards it.
func (w *workspace) follow(s *section, weight float32) {
	w.covers = resized(w.covers, int(s.size()))
	covers, starts := w.covers, w.starts
	// These loops are written so that they need no branch that cannot be predicted.
	phrase := span{first: s.size() - 1}
	for i := s.size() - 1; i > 0; i-- {
		start, end := starts[i], phrase.last
		if i != phrase.first {
			start = phrase.first
		}
		if i == phrase.first {
			end = i
		}
		phrase = span{start, end}
		covers[i] = phrase
	}
	for i, share := range s.shares {
		s.shares[i] = share*(1-weight) + tiny
	}
	s.path, s.pathShares = s.path[:0], s.pathShares[:0]
	for end := s.size() - 1; end > 0; end = starts[end] {
		if s.shares != nil {
			s.shares[end] += weight
		}
		if s.owns(s.last(end)) {
			s.path = append(s.path, s.last(end))
			if s.shares != nil {
				s.pathShares = append(s.pathShares, s.shares[end])
			}
		}
	}
	slices.Reverse(s.path)
	slices.Reverse(s.pathShares)
	w.found = resized(w.found, len(s.rectangles)+1)
	hits, found := w.found, int32(0)
	first, last := s.nodeAt(s.owned.first-1)+1, s.nodeAt(s.owned.last)
	for i := range s.rectangles {
		r := &s.rectangles[i]
		phrase := covers[r.firstEnd]
		hits[found] = int32(i)
		found += 1 + ((phrase.first-r.firstStart)|(r.lastStart-phrase.first)|(r.lastEnd-phrase.last)|(r.firstEnd-first)|(last-r.firstEnd))>>31
	}
	s.hits = append(s.hits[:0], hits[:found]...)
}

// profile is the costs of the paths to some positions: costs[i] holds up to position lasts[i].
type profile struct {
	lasts []int32
	costs []int64
}

func (w *workspace) profile(s *section, zone span) (p profile) {
	for i, last := s.nodeAt(zone.first), s.nodeAt(zone.last); i <= last; i++ {
		p.lasts, p.costs = append(p.lasts, min(s.last(i), zone.last)), append(p.costs, w.costs[i])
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
		i, j = i+int(count(before.lasts[i] == last)), j+int(count(after.lasts[j] == last))
	}
	return least
}
