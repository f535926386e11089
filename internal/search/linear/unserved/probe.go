package unserved

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/index"
)

// A probe takes the strings that end at one position, from the longest down. As they get shorter,
// earlier occurrences come in with their supplies. Lengths at which the supplies so far are enough are
// skipped, so a string that is served costs only as many occurrences as serve it.

const (
	workPerProbe    = 200
	workPerVisit    = 150
	workPerReaching = 6
)

// part is a demand or a supply of the strings whose length is within limits.
type part struct {
	shortest, longest int32
	offset            int32   // of its end, from that of the string
	excess            float32 // its share, which is negative for a supply
}

type probe struct {
	*blend
	sieve     *index.Sieve
	tolerance float32

	end      int32
	parts    []part // by offset; at each, supplies come first
	furthest int32  // offset of a demand
	length   int32  // the longest that may yet be violated
}

// at adds what it finds of the strings that end at a position, up to some length, with the work allowed.
func (p *probe) at(end, longest int32, allowed int, out *[]finding) (work int) {
	p.listDemands(end)
	p.length = min(p.length, longest)
	p.skipServed()
	shortest := p.index.ShortestCopy()
	if p.length < shortest {
		return workPerProbe
	}
	walk := p.index.Walk(p.sieve, end, p.length)
	for work = workPerProbe; p.length >= shortest && work < allowed; {
		j, shared := walk.Next(p.length)
		if shared < shortest {
			p.report(shortest, out)
			break
		}
		work += workPerVisit + workPerReaching*len(p.reach(j))
		if p.hasSupplies(j, shared) {
			if shared < p.length {
				p.report(shared+1, out)
				p.length = shared
			}
			p.addSupplies(j, shared)
			p.skipServed()
			work += workPerReaching * len(p.parts)
		}
	}
	return work
}

func (p *probe) listDemands(end int32) {
	p.end = end
	p.parts = p.parts[:0]
	p.furthest = 0
	p.length = 0
	for _, c := range p.reach(end + p.index.Explicit) {
		if longest := end - c.Start; longest >= p.index.ShortestCopy() {
			offset := c.End - p.index.Explicit - end
			p.parts = append(p.parts, part{longest: longest, offset: offset, excess: c.Share})
			p.furthest = max(p.furthest, offset)
			p.length = max(p.length, longest)
		}
	}
	slices.SortFunc(p.parts, func(a, b part) int { return cmp.Compare(a.offset, b.offset) })
}

// supplies yields those of the occurrence that ends at j, for strings of up to some length.
func (p *probe) supplies(j, longest int32, yield func(part) bool) {
	agreed := int32(0)
	differs := false
	for _, c := range p.reach(j) {
		supply := part{
			shortest: j - c.Start + 1, longest: min(longest, p.end-c.End), offset: c.End - j, excess: -c.Share,
		}
		if p.index.Explicit > 0 && supply.offset == 0 {
			supply.shortest = 1
		}
		if supply.shortest > supply.longest || supply.offset > p.furthest {
			continue
		}
		if supply.offset > agreed && !differs {
			agreed += p.index.Agreement(j+agreed, p.end+agreed, supply.offset-agreed)
			differs = agreed < supply.offset
		}
		if supply.offset <= agreed && !yield(supply) {
			return
		}
	}
}

func (p *probe) hasSupplies(j, longest int32) (has bool) {
	p.supplies(j, longest, func(part) bool {
		has = true
		return false
	})
	return has
}

func (p *probe) addSupplies(j, longest int32) {
	p.supplies(j, longest, func(supply part) bool {
		at := 0
		for at < len(p.parts) && p.parts[at].offset < supply.offset {
			at++
		}
		p.parts = slices.Insert(p.parts, at, supply)
		return true
	})
}

// worst is the highest violation at a length, and the offset at which its range ends. No shorter length
// down to next has other parts.
func (p *probe) worst(length int32) (violation float32, offset, next int32) {
	sum := float32(0)
	for _, part := range p.parts {
		switch {
		case length > part.longest:
			next = max(next, part.longest)
		case length >= part.shortest:
			next = max(next, part.shortest-1)
			sum += part.excess
			if sum > violation {
				violation = sum
				offset = part.offset
			}
		}
	}
	return violation, offset, next
}

func (p *probe) skipServed() {
	for p.length >= p.index.ShortestCopy() {
		violation, _, next := p.worst(p.length)
		if violation > p.tolerance {
			return
		}
		p.length = next
		p.parts = slices.DeleteFunc(p.parts, func(part part) bool { return part.shortest > next })
	}
}

// report takes the shortest length that has the occurrences so far. It has most demands and fewest supplies.
func (p *probe) report(length int32, out *[]finding) {
	if violation, offset, _ := p.worst(length); violation > p.tolerance {
		*out = append(*out, finding{s: p.end - length, a: p.end, copyEnd: p.end + offset, violation: violation})
	}
}
