package bounds

import (
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/index"
)

// Reduced costs. The cheapest path to a position plus the cheapest one from it bounds every parsing
// that has an end there. The second is a cheapest path through the mirrored text.

// mostForbiddingSupplies bounds the one layout that holds them all.
const mostForbiddingSupplies = 1 << 21

// Forbidden returns the positions at which no parsing of fewer than size phrases has an end, at the
// prices of the last Prove. Call it right after that. It returns nil if it knows of none.
func (r *Relaxation) Forbidden(size int) bitset.Set {
	n, affordable := r.index.N, int64(size-1)*unit
	// An end anywhere costs little more than the phrase that it adds.
	if r.supplies > mostForbiddingSupplies || affordable-r.proven > 2*unit {
		return nil
	}
	var forward, backward section
	forward.gather(r, stretch{span{1, n}, 0, n}, r.pricedSupplies)
	for _, f := range forward.rectangles {
		backward.rectangles = append(backward.rectangles, rectangle{n - f.lastEnd, n - f.firstEnd, n - f.lastStart, n - f.firstStart, f.account})
	}
	mirrored := make([]index.Window, 0, len(r.windows))
	for _, w := range slices.Backward(r.windows) {
		mirrored = append(mirrored, index.Window{End: n - w.Start + 1, Start: n - w.End + 1})
	}
	forward.build(0, n, r.windows, nil)
	backward.build(0, n, mirrored, nil)
	forward.sweep(&forward.layout, r.accounts)
	backward.sweep(&backward.layout, r.accounts)
	forbidden := bitset.New(n)
	for e := int32(1); e < n; e++ {
		if forward.costs[forward.nodeAt(e)]+backward.costs[backward.nodeAt(n-e)] > affordable {
			forbidden.Add(e)
		}
	}
	r.pace(2 * (1 + layoutSweeps) * forward.work())
	return forbidden
}
