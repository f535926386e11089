package lagrange

import (
	"slices"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
)

// Prices as a certificate stores them, and a relaxation that goes on from there.

// mostResumedSteps keeps the steps large enough to find the working supplies again.
const mostResumedSteps = 1024

// FloorPrices are the windows that prove the index's Floor.
func FloorPrices(x *index.Index) *check.Prices {
	prices := &check.Prices{}
	for e := x.N; e > 0 && e > x.Longest(e); e -= x.Longest(e) {
		prices.Windows = append(prices.Windows, check.Window{S: e - x.Longest(e) - 1, E: e})
	}
	slices.Reverse(prices.Windows)
	return prices
}

func (v *survey) stored(steps int32) *check.Prices {
	priced := 0
	for id := range v.constraints {
		priced += int(count(v.priced(id)))
	}
	prices := &check.Prices{Steps: steps, Windows: make([]check.Window, len(v.windows)), Ranges: make([]check.Range, 0, priced)}
	for i, w := range v.windows {
		prices.Windows[i] = check.Window{S: w.Start - 1, E: w.End}
	}
	for id, c := range v.constraints {
		if v.priced(id) {
			prices.Ranges = append(prices.Ranges, check.Range{S: c.s, A: c.a, B: c.b, Price: v.accounts[2*id], Stair: c.rise > 0})
		}
	}
	return prices
}

func windowsOf(prices *check.Prices) []index.Window {
	windows := make([]index.Window, len(prices.Windows))
	for i, w := range prices.Windows {
		windows[i] = index.Window{End: w.E, Start: w.S + 1}
	}
	return windows
}

func constraintOf(x *index.Index, stored check.Range) constraint {
	c := newConstraint(x, extent{s: stored.S, a: stored.A, b: stored.B})
	if stored.Stair {
		return c.asStair(x, c.b)
	}
	return c
}

// surveyOf undoes stored.
func surveyOf(x *index.Index, prices *check.Prices, working pace.Func) *survey {
	v := &survey{index: x, resources: Resources{Workers: 1, Pace: working}, windows: windowsOf(prices)}
	for _, stored := range prices.Ranges {
		v.constraints = append(v.constraints, constraintOf(x, stored))
		v.accounts = append(v.accounts, stored.Price, -stored.Price)
	}
	return v
}

// Resume takes up checked prices. The supplies near the ends of a good parsing are the working ones.
// It returns false if it was stopped.
func (r *Relaxation) Resume(prices *check.Prices, ends []int32) bool {
	r.newWindows = append(r.newWindows, windowsOf(prices)...)
	r.steps = min(prices.Steps, mostResumedSteps)
	return r.gather(len(prices.Ranges), ends, func(w *widener, i int) {
		stored := prices.Ranges[i]
		c, paid := constraintOf(r.index, stored), min(float32(stored.Price)/unit, highestPrice)
		w.locate(c.occurrences(r.index), c.a-c.s, c.s, c.b-c.s)
		w.keep(c, price{now: paid, mean: paid})
	})
}
