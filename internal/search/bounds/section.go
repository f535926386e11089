package bounds

import (
	"math"
	"slices"
)

// Sections let cores share a sweep, and keep a sweep over millions of rectangles in little memory.
// Each owns a stretch of ends, and is laid out some phrases beyond it on both sides, since cheapest
// paths that start apart soon run together. The bound does not rest on that; see join.

const (
	marginPhrases   = 24
	sectionPhrases  = 8 * marginPhrases // the fewest that are worth a section
	sectionSupplies = 1 << 18           // the most that one should hold
)

type stretch struct {
	owned    span
	from, to int32 // of the layout
}

type section struct {
	stretch
	layout
	sweeper
	covers []span // by node: the start and end of the path's phrase that reaches it
	path   []int32
	hits   []int32   // the rectangles that hold a phrase of the path
	shares []float32 // by node
}

// spansOf chooses the supplies that a layout is to have.
type spansOf func(id int32) (supplies []span, priced bool)

// divide cuts the text into stretches with about equal work.
func (r *Relaxation) divide(parts int, choose spansOf) []stretch {
	n := r.index.N
	if parts = min(parts, len(r.path)/sectionPhrases); parts <= 1 {
		return []stretch{{span{1, n}, 0, n}}
	}
	const sampleEvery = 61
	var sample []int32
	for i := 0; i < len(r.windows); i += sampleEvery {
		sample = append(sample, r.windows[i].End)
	}
	skip := 0
	for id := range int32(len(r.constraints)) {
		supplies, _ := choose(id)
		for ; skip < len(supplies); skip += sampleEvery {
			sample = append(sample, supplies[skip].first)
		}
		skip -= len(supplies)
	}
	slices.Sort(sample)
	var stretches []stretch
	next := stretch{owned: span{first: 1}}
	for part := 1; part < parts; part++ {
		at, _ := slices.BinarySearch(r.path, sample[part*len(sample)/parts])
		if at < marginPhrases || at+marginPhrases >= len(r.path) || r.path[at] < next.owned.first {
			continue
		}
		seam := r.path[at]
		next.owned.last, next.to = seam, r.path[at+marginPhrases]
		stretches = append(stretches, next)
		next = stretch{owned: span{first: seam + 1}, from: min(r.path[at-marginPhrases], r.zone(seam).first)}
	}
	next.owned.last, next.to = n, n
	return append(stretches, next)
}

// zone holds the starts from which a phrase can cross a seam.
func (r *Relaxation) zone(seam int32) span { return span{seam + 1 - r.index.Longest(seam+1), seam} }

// gather lists the rectangles whose ends touch a stretch.
func (s *section) gather(r *Relaxation, where stretch, choose spansOf) {
	s.stretch, s.rectangles = where, s.rectangles[:0]
	explicit, whole := r.index.Explicit, where.from == 0 && where.to == r.index.N
	for id := range int32(len(r.constraints)) {
		c := r.constraints[id].extent
		supplies, priced := choose(id)
		if !priced || c.b+explicit <= s.from {
			continue
		}
		if c.a+explicit <= s.to {
			s.rectangles = append(s.rectangles, c.demand(explicit, id))
		}
		if !whole {
			supplies = between(supplies, s.from-(c.b-c.a), s.to, func(supply span) int32 { return supply.first })
		}
		for _, supply := range supplies {
			if supply.first > s.from {
				s.rectangles = c.appendSupply(s.rectangles, supply, explicit, id)
			} else if supply.last > s.from {
				s.rectangles = c.appendSupply(s.rectangles, supply, 0, id) // the one for an end at first lies outside
			}
		}
	}
}

func (s *section) layOut(r *Relaxation, where stretch, choose spansOf, shares []Share) {
	s.gather(r, where, choose)
	shares = between(shares, s.from+1, s.to, func(share Share) int32 { return share.Position })
	s.build(s.from, s.to, r.windows, shares)
	s.shares = resized(s.shares, int(s.size()))
	clear(s.shares)
	for _, share := range shares {
		s.shares[s.nodeAt(share.Position)] = share.Value
	}
}

// follow lists the cheapest path's ends and hits in the section's own stretch, and moves the
// shares towards it.
func (s *section) follow(weight float32) {
	covers, starts, shares := resized(s.covers, int(s.size())), s.starts, s.shares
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
		shares[i] = shares[i]*(1-weight) + tiny
	}
	s.covers, s.path = covers, s.path[:0]
	for end := s.size() - 1; end > 0; end = starts[end] {
		if shares[end] += weight; s.owns(s.last(end)) {
			s.path = append(s.path, s.last(end))
		}
	}
	slices.Reverse(s.path)
	hits, found := resized(s.hits, len(s.rectangles)+1), int32(0)
	first, last := s.nodeAt(s.owned.first-1)+1, s.nodeAt(s.owned.last)
	for i := range s.rectangles {
		r := &s.rectangles[i]
		phrase := covers[r.firstEnd]
		hits[found] = int32(i)
		found += 1 + ((phrase.first-r.firstStart)|(r.lastStart-phrase.first)|(r.lastEnd-phrase.last)|(r.firstEnd-first)|(last-r.firstEnd))>>31
	}
	s.hits = hits[:found]
}

func (s *section) owns(position int32) bool {
	return s.owned.first <= position && position <= s.owned.last
}

func (s *section) work() int {
	return workPerNode*int(s.size()) + workPerRectangle*len(s.rectangles) + workPerWideWindow*s.wide
}

// profile is the costs of the paths to some positions: costs[i] holds up to position lasts[i].
type profile struct {
	lasts []int32
	costs []int64
}

func (s *section) profile(zone span) (p profile) {
	for i := s.nodeAt(zone.first); i <= s.nodeAt(zone.last); i++ {
		p.lasts, p.costs = append(p.lasts, min(s.last(i), zone.last)), append(p.costs, s.costs[i])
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
