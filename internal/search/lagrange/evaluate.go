package lagrange

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/tune"
)

// An evaluation gives the bound. It finds the cheapest path with all supplies, at the mean prices of recent steps, in
// which their noise cancels. On the way, trim.go lowers the prices that the steps have set too high.
//
// One pass from left to right suffices. A price is lowered only while its demand is still ahead, so the demand is
// costed at the final price, and each supply at that or a higher one. No path is then dearer than it is at the final
// prices.

// Each worker gets this many stretches at a time, which evens out their times.
const stretchesAtOnce = 2

// One part in this many of the memory is kept for listing supplies.
const evaluationPart = 8

// A rectangle takes this much, in a workspace and in its layout together.
const bytesPerEvaluated = 60

// Evaluation is a lower bound, and what was seen on the way to it.
type Evaluation struct {
	// Cost is what the prices are likely to give. If the bound that was known is as high, that may not have been
	// proven.
	paths.Cost
	Proven int // phrases; it may be 0
	Prices *check.Prices
	// Rehearsals is how many evaluations are worth making shortly before the last one.
	Rehearsals int
	Items      int // windows and supplies, about
	// Skipped estimates the supplies of the prices that were left out for being too low.
	Skipped int
}

// newEvaluator returns nil if it was stopped.
func (r *Relaxation) newEvaluator() *evaluator {
	move := r.stride()
	v := &evaluator{
		index: r.index, resources: r.resources, constraints: r.constraints, windows: r.windows,
		accounts: accountsAt(nil, r.prices, func(p *price) float32 { return p.evaluated(&move, r.slightPrice) }),
	}
	for {
		priced := v.priced()
		var horizons func(id int32) int32
		most := r.triedEach(priced)
		if v.isTrial = most > 0; v.isTrial {
			v.working = r.working
			horizons = func(id int32) int32 { return horizon(r.constraints[id].S, r.prices[id].burdened, most) }
		}
		if v.listing = newListing(r.index, r.constraints, priced, horizons, r.resources); v.listing == nil {
			return nil
		}
		excess := v.excess(r.path)
		if excess <= 1 || len(priced) == 0 {
			return v
		}
		r.waive(v, 1-1/(2*excess))
	}
}

// excess estimates the memory of an evaluation, as a multiple of the limit. Among few phrases a stretch cannot be
// divided, and may have millions of supplies.
func (v *evaluator) excess(path []int32) float64 {
	if v.resources.Memory == 0 {
		return 0
	}
	stretches := v.stretches(path)
	largest := slices.MaxFunc(stretches, func(a, b paths.Stretch) int { return cmp.Compare(a.Items, b.Items) })
	atOnce := min(len(stretches), v.resources.Size())
	nodes := min(2*int64(largest.Items), int64(largest.To-largest.From))
	bytes := int64(largest.Items)*bytesPerEvaluated<<v.index.Explicit + nodes*bytesPerNode
	return float64(int64(atOnce)*bytes) / float64(v.resources.Memory)
}

// waive takes a part of the supplies out of an evaluation, by setting the prices to 0 that are lowest for their
// number of supplies. The bound holds at any prices.
func (r *Relaxation) waive(v *evaluator, part float64) {
	supplies := func(id int32) float64 { return 1 + float64(r.prices[id].burdened) }
	ids := v.priced()
	slices.SortStableFunc(ids, func(a, b int32) int {
		return cmp.Compare(float64(v.accounts[2*a])/supplies(a), float64(v.accounts[2*b])/supplies(b))
	})
	left := 0.0
	for _, id := range ids {
		left += part * supplies(id)
	}
	for i := 0; i < len(ids) && left > 0; i++ {
		clear(v.accounts[2*ids[i]:][:2])
		left -= supplies(ids[i])
	}
}

// Evaluate takes the best lower bound that is known. It returns nil if it was stopped.
func (r *Relaxation) Evaluate(known int) *Evaluation {
	before := r.Work()
	v := r.newEvaluator()
	if v == nil {
		return nil
	}
	stretches := v.stretches(r.path)
	trimmer := newTrimmer(r.pool, v)
	waiting := len(r.newSupplies)
	skipped := r.skippedBy(v)
	cost, finished := v.cheapestPath(stretches, r.workspaces, trimmer)
	if !finished {
		return nil
	}
	trimmer.keep()
	bound := &Evaluation{Cost: paths.Cost(cost), Prices: v.stored(r.steps), Skipped: skipped}
	for _, s := range stretches {
		bound.Items += s.Items
	}
	hidden := 1 - float64(len(r.working))/float64(max(1, len(r.working), bound.Items-len(r.windows)))
	taken := float64(len(r.newSupplies)-waiting) / float64(len(r.path))
	r.adjustSlightPrice(hidden)
	work := r.Work() - before // It leaves out that of confirming, which has a pace of its own.
	if !v.isTrial {
		bound.Proven = bound.Phrases()
	} else if bound.Phrases() > known && r.Work() >= r.nextConfirmation && !r.confirm(v, bound) {
		return nil
	}
	bound.Rehearsals = r.pace(hidden, taken, work)
	return bound
}

func (r *Relaxation) skippedBy(v *evaluator) (supplies int) {
	for id, p := range r.prices {
		if v.accounts[2*id] == 0 && p.mean*paths.Unit >= 1 {
			supplies += int(p.burdened)
		}
	}
	return supplies
}

// adjustSlightPrice lets ever lower prices count, as long as evaluations can afford their supplies.
func (r *Relaxation) adjustSlightPrice(hidden float64) {
	const affordable = 0.76
	const factor = 0.9
	if hidden < affordable {
		r.slightPrice *= factor
	} else {
		r.slightPrice = min(r.slightPrice/factor, float32(tune.SlightPrice))
	}
}
