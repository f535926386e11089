package bounds

import (
	"slices"

	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index"
)

// Prices as a certificate stores them, and a relaxation that goes on from there.

// FloorPrices are the windows that prove the index's Floor.
func FloorPrices(x *index.Index) *check.Prices {
	prices := &check.Prices{}
	for e := x.N; e > 0 && e > x.Longest(e); e -= x.Longest(e) {
		prices.Windows = append(prices.Windows, check.Window{S: e - x.Longest(e) - 1, E: e})
	}
	slices.Reverse(prices.Windows)
	return prices
}

// Prices are those of the last Prove, and the bound that they give. Call it right after that.
func (r *Relaxation) Prices() (prices *check.Prices, bound int) {
	prices = &check.Prices{Steps: r.steps, Windows: make([]check.Window, len(r.windows)), Ranges: make([]check.Range, 0, len(r.constraints))}
	for i, w := range r.windows {
		prices.Windows[i] = check.Window{S: w.Start - 1, E: w.End}
	}
	for id, c := range r.constraints {
		if price := r.accounts[2*id]; price > 0 {
			prices.Ranges = append(prices.Ranges, check.Range{S: c.s, A: c.a, B: c.b, Price: price})
		}
	}
	return prices, phrasesFor(r.lastProven)
}

// Resume takes up checked prices. The supplies near the ends of a good parsing are the working ones.
func (r *Relaxation) Resume(prices *check.Prices, ends []int32) {
	for _, w := range prices.Windows {
		r.newWindows = append(r.newWindows, index.Window{End: w.E, Start: w.S + 1})
	}
	resumed, finder := make([]constraint, len(prices.Ranges)), newEndFinder(ends, r.index.N)
	parallel.Chunks(len(resumed), 256, r.workers, func(from, to int) {
		w := widener{index: r.index, ends: finder}
		for i := from; i < to; i++ {
			stored := prices.Ranges[i]
			c := extent{stored.S, stored.A, stored.B}
			w.survey(r.index.Occurrences(c.a, c.a-c.s), c.a-c.s, c.s, c.b-c.s)
			resumed[i] = w.withWorking(c)
		}
	})
	r.steps = min(prices.Steps, mostResumedSteps)
	for i, c := range resumed {
		if paid := min(float32(prices.Ranges[i].Price)/unit, highestPrice); !r.known[c.extent] {
			r.known[c.extent] = true
			r.constraints, r.prices = append(r.constraints, c), append(r.prices, price{now: paid, mean: paid})
		}
	}
}

// mostResumedSteps keeps the steps large enough to find the working supplies again.
const mostResumedSteps = 1024
