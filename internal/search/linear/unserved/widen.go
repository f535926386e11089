package unserved

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

// A range is widened as far as it is most violated, and then on to just before the next supply, so that the blend
// cannot get round it by moving an end.

const (
	workPerWidening   = 1000
	workPerOccurrence = 40
)

// stair is a stair, with how far the blend violates it.
type stair struct {
	ranges.Constraint
	copyEnd   int32
	violation float32
}

func (b *blend) widest(f finding) ranges.Constraint {
	return ranges.New(b.index, ranges.Extent{S: f.s, A: f.a, B: b.index.Furthest(f.s) - b.index.Explicit})
}

// widen adds the range of a finding.
func (b *blend) widen(f finding, tolerance float32, out *[]ranges.Constraint) (work int) {
	c := b.widest(f)
	if c.B < c.A {
		return workPerWidening
	}
	stops := c.Stops(b.index, nil)
	if _, violation := b.narrow(&c, stops); violation > tolerance {
		*out = append(*out, c)
	}
	return workPerWidening + workPerOccurrence*len(stops)
}

// climb adds the stair of a string, if that is violated.
func (b *blend) climb(f finding, tolerance float32, out *[]stair) (work int) {
	c := b.widest(f)
	if c.B < f.copyEnd {
		return workPerWidening
	}
	c = c.AsStair(b.index, f.copyEnd)
	if c.Rise == 0 {
		return workPerWidening
	}
	stops := c.Stops(b.index, nil)
	if copyEnd, violation := b.narrow(&c, stops); violation > tolerance {
		*out = append(*out, stair{c, copyEnd, violation})
	}
	return workPerWidening + workPerOccurrence*len(stops)
}

func steepestByEnd(stairs []stair) (constraints []ranges.Constraint) {
	slices.SortStableFunc(stairs, func(s, t stair) int {
		return cmp.Or(cmp.Compare(s.copyEnd, t.copyEnd), cmp.Compare(t.violation, s.violation))
	})
	for _, s := range slices.CompactFunc(stairs, func(s, t stair) bool { return s.copyEnd == t.copyEnd }) {
		constraints = append(constraints, s.Constraint)
	}
	return constraints
}

// narrow sets where a constraint's range ends. It returns where the last demand that counts does.
func (b *blend) narrow(c *ranges.Constraint, stops []int32) (copyEnd int32, violation float32) {
	parts := b.partsOf(*c, stops)
	slices.SortStableFunc(parts, func(p, q part) int {
		return cmp.Or(cmp.Compare(p.offset, q.offset), cmp.Compare(p.excess, q.excess))
	})
	sum := float32(0)
	best := -1
	for i, p := range parts {
		sum += p.excess
		if sum > violation {
			violation = sum
			best = i
		}
	}
	if best < 0 {
		return 0, 0
	}
	if best+1 < len(parts) {
		c.B = c.A + parts[best+1].offset - 1
	}
	return c.A + parts[best].offset, violation
}

func (b *blend) partsOf(c ranges.Constraint, stops []int32) (parts []part) {
	x := b.index
	add := func(r paths.Rectangle, stringEnd int32, sign float32) {
		for _, column := range b.reach(r.FirstEnd) {
			if r.Holds(column.Start, column.End) {
				parts = append(parts, part{offset: column.End - stringEnd, excess: sign * column.Share})
			}
		}
	}
	add(c.Demand(x.Explicit, 0), c.A+x.Explicit, 1)
	var rectangles []paths.Rectangle
	for place, j := range stops {
		if c.Rise > 0 || b.need(j) <= c.A-c.S {
			rectangles = c.SupplyAt(x, j, place, 0).AppendTo(rectangles[:0], &c.Extent, x.Explicit)
			for _, r := range rectangles {
				add(r, j, -1)
			}
		}
	}
	return parts
}
