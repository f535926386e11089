package lagrange

import (
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
)

// Reduced-cost fixing. The cheapest path to a position plus the cheapest one from it bounds every
// parsing that has an end there. The second is a cheapest path through the mirrored text.

// mostForbiddingItems bounds the one layout that holds all windows and supplies.
const mostForbiddingItems = 1 << 21

// Forbidden returns the positions at which no parsing of fewer than size phrases has an end, at the
// bound's prices. It returns nil if it knows of none.
func (b *Bound) Forbidden(x *index.Index, size int, working pace.Func) bitset.Set {
	n, affordable := x.N, int64(size-1)*unit
	// An end anywhere costs little more than the phrase that it adds.
	if b.items > mostForbiddingItems || affordable-b.cost > 2*unit {
		return nil
	}
	v, whole := surveyOf(x, b.Prices, working), stretch{owned: span{1, n}, to: n, items: b.items}
	if !v.list([]stretch{whole}) {
		return nil
	}
	var forward, backward workspace
	work := v.draw(&forward, whole)
	for _, f := range forward.rectangles {
		backward.rectangles = append(backward.rectangles, rectangle{n - f.lastEnd, n - f.firstEnd, n - f.lastStart, n - f.firstStart, f.account})
	}
	mirrored := make([]index.Window, 0, len(v.windows))
	for _, w := range slices.Backward(v.windows) {
		mirrored = append(mirrored, index.Window{End: n - w.Start + 1, Start: n - w.End + 1})
	}
	work += forward.sweepWhole(n, v.windows, v.accounts) + backward.sweepWhole(n, mirrored, v.accounts)
	forbidden := bitset.New(n)
	for e := int32(1); e < n; e++ {
		if forward.costTo(e)+backward.costTo(n-e) > affordable {
			forbidden.Add(e)
		}
	}
	working(work)
	return forbidden
}

func (w *workspace) sweepWhole(n int32, windows []index.Window, accounts []int32) (work int) {
	var l layout
	work = w.layOut(&l, 0, n, windows, nil)
	w.costEndsAlike(&l)
	return work + w.sweep(&l, accounts)
}

func (w *workspace) costTo(position int32) int64 { return w.costs[w.edges.Below(position+1)-1] }
