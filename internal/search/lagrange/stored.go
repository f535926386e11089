package lagrange

import (
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

// This file converts prices to and from the form that a certificate stores.

// mostResumedSteps keeps the steps large enough to find the working supplies again.
const mostResumedSteps = 1024

func (v *evaluator) stored(steps int32) *check.Prices {
	priced := v.priced()
	prices := &check.Prices{Steps: steps, Windows: v.windows.Stored(), Ranges: make([]check.Range, len(priced))}
	for i, id := range priced {
		prices.Ranges[i] = v.constraints[id].Stored(v.accounts[2*id])
	}
	return prices
}

// Resume takes up checked prices. The supplies near the ends of a good parsing are the working ones.
// It returns false if it was stopped.
func (r *Relaxation) Resume(prices *check.Prices, ends []int32) bool {
	r.newWindows = append(r.newWindows, paths.WindowsOf(prices)...)
	r.steps = min(prices.Steps, mostResumedSteps)
	return r.separator.gather(len(prices.Ranges), ends, func(w *widener, i int) {
		stored := prices.Ranges[i]
		c := ranges.FromStored(r.index, stored)
		paid := min(float32(stored.Price)/paths.Unit, highestPrice)
		w.locate(c.Match, c.A-c.S, c.S, c.B-c.S)
		w.keep(c, price{now: paid, mean: paid})
	})
}
