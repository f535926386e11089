package hunt

import (
	"cmp"
	"slices"
)

// This file has one run of the beam. Level k holds the best texts of k moves.

// A run ends when so many levels have not raised its best ratio.
const patience = 12

// plan says what a run looks for.
type plan struct {
	aim, usualCopy int32 // No text is longer than the aim.
	width          int
	// A score is the numerator, less the denominator times the ratio, less a price for each symbol.
	ratio, price float64
	seed         uint64
}

func (p *plan) score(m Mark) float64 {
	return float64(m.Above) - p.ratio*float64(m.Below) - p.price*float64(m.Length)
}

// beam is the state of a run.
type beam struct {
	plan
	level    []child
	expanded int // of the level's states
	children []child
	depth    int
	best     Ratio
	stale    int // levels since the best ratio rose
	front    Front[*Find]
}

func (b *beam) isOver() bool { return len(b.level) == 0 || b.stale > patience }

// take adds the children of the next state. It goes on to the next level after the last one.
func (b *beam) take(children []child) {
	for _, c := range children {
		c.place = int32(b.expanded)
		b.children = append(b.children, c)
		if c.Exceeds(b.best) {
			b.best = c.Ratio
			b.stale = 0
		}
	}
	b.expanded++
	if b.expanded == len(b.level) {
		b.descend()
	}
}

func (b *beam) descend() {
	slices.SortFunc(b.children, func(c, d child) int {
		if c.score != d.score {
			return cmp.Compare(d.score, c.score)
		}
		return cmp.Compare(c.hash, d.hash)
	})
	distinct := slices.CompactFunc(b.children, func(c, d child) bool { return c.hash == d.hash })
	b.level = append(b.level[:0], distinct[:min(len(distinct), b.width)]...)
	// Relatives share most of their text, so a worker has little to rewrite between them.
	slices.SortFunc(b.level, func(c, d child) int { return cmp.Compare(c.place, d.place) })
	clear(b.children)
	b.children = b.children[:0]
	b.expanded = 0
	b.depth++
	b.stale++
}
