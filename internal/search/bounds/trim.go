package bounds

import (
	"cmp"
	"slices"
)

// Trimming prices. Steps do not see most supplies, so they may set a price at which one of those
// pays off. In a collection it then pays off in every version, and a small excess ruins the bound.
// So when a proof's path keeps taking unseen supplies of a constraint, its price is lowered until
// they no longer pay. The first few become working supplies, which keeps later steps in check.

const (
	// firstCut is the share by which a price is lowered; each further cut doubles, up to deepestCut.
	firstCut, deepestCut = 0.03, 0.3
	// harmless is how many unseen supplies of a constraint the path may take without a cut.
	harmless     = 3
	mostEmployed = 16 // for each constraint, in one proof
	// mostTrimmingSweeps are made of a section. The next sections carry on what they leave.
	mostTrimmingSweeps = 6
)

type trimmer struct {
	*Relaxation
	trims []trim // by constraint
	round int32
}

type trim struct {
	cutRound int32
	cut      float32
	employed []span
}

func newTrimmer(r *Relaxation) *trimmer {
	return &trimmer{Relaxation: r, trims: make([]trim, len(r.constraints))}
}

func byFirst(supply span, first int32) int { return cmp.Compare(supply.first, first) }

// trim reports whether it has lowered a price, so that the sections must be swept again.
func (t *trimmer) trim(sections []section) (lowered bool) {
	t.round++
	for i := range sections {
		s := &sections[i]
		for _, hit := range s.hits {
			if supply := s.rectangles[hit]; supply.account&1 == 1 && t.accounts[supply.account] < 0 {
				lowered = t.take(supply.account/2, s.firsts[supply.firstEnd]) || lowered
			}
		}
	}
	return lowered
}

func (t *trimmer) take(id, first int32) (lowered bool) {
	c, own := &t.constraints[id], &t.trims[id]
	if _, seen := slices.BinarySearchFunc(c.working, first, byFirst); seen || own.cutRound == t.round {
		return false
	}
	at, _ := slices.BinarySearchFunc(c.all, first, byFirst)
	if len(own.employed) < mostEmployed && !slices.Contains(own.employed, c.all[at]) {
		own.employed = append(own.employed, c.all[at])
	}
	if at := slices.Index(own.employed, c.all[at]); at >= 0 && at < harmless {
		return false
	}
	own.cutRound, own.cut = t.round, min(max(2*own.cut, firstCut), deepestCut)
	paid := t.accounts[2*id]
	paid = max(0, paid-int32(float32(paid)*own.cut)-unit>>12)
	t.accounts[2*id], t.accounts[2*id+1] = paid, -paid
	return true
}

// keep hands what was learnt on to the steps, and reports whether any price was lowered.
func (t *trimmer) keep() (lowered bool) {
	for id, own := range t.trims {
		if c := &t.constraints[id]; own.employed != nil {
			c.working = slices.Concat(c.working, own.employed) // a dive may share the old list
			slices.SortFunc(c.working, func(a, b span) int { return byFirst(a, b.first) })
		}
		if p := &t.prices[id]; own.cut > 0 {
			p.mean, lowered = float32(t.accounts[2*id])/unit, true
			p.now = min(p.now, p.mean)
		}
	}
	return lowered
}
