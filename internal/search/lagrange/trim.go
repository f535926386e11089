package lagrange

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/search/tune"
)

// Steps do not see most supplies, so they may set a price at which one of those pays off. In a collection it then pays
// off in every version, and a small excess ruins the bound. So when an evaluation's path keeps taking unseen supplies
// of a constraint, the price is trimmed until they no longer pay. The first few become working supplies, which keeps
// later steps in check.

const (
	// A price is first lowered by this part. Each further reduction is twice as large, up to a limit.
	firstReduction   = 0.05
	largestReduction = 0.3
	// The path may take this many unseen supplies of a constraint before the price is lowered.
	harmless     = 2
	mostEmployed = 16 // One evaluation adds at most this many working supplies to a constraint.
)

type trimmer struct {
	pool      *pool
	evaluator *evaluator
	trims     map[int32]*trim // by constraint
	round     int32
}

type trim struct {
	reducedRound int32
	reduction    float32
	employed     []int32 // where its new working supplies end
}

func newTrimmer(p *pool, v *evaluator) *trimmer {
	return &trimmer{pool: p, evaluator: v, trims: map[int32]*trim{}}
}

// trim takes the supplies of one stretch's path, and how far the evaluation has come.
func (t *trimmer) trim(owned paths.Span, taken []takenSupply, swept int32) {
	t.round++
	working := flat.Between(t.pool.working, owned.First, owned.Last, supplyPosition)
	for _, s := range taken {
		if !hasSupply(working, s.constraint, s.first) {
			t.takeUnseen(s.constraint, s.first, t.pool.constraints[s.constraint].A > swept)
		}
	}
}

func hasSupply(supplies []ranges.Supply, id, first int32) bool {
	return slices.ContainsFunc(flat.Between(supplies, first, first, supplyPosition), func(s ranges.Supply) bool {
		return s.Constraint == id
	})
}

// takeUnseen deals with a supply that the path earns from, and steps do not see.
func (t *trimmer) takeUnseen(id, first int32, demandAhead bool) {
	own := t.trims[id]
	if own == nil {
		own = &trim{}
		t.trims[id] = own
	}
	if own.reducedRound == t.round {
		return
	}
	if len(own.employed) < mostEmployed && !slices.Contains(own.employed, first) {
		own.employed = append(own.employed, first)
		t.pool.newSupplies = append(t.pool.newSupplies, t.pool.constraints[id].SupplyFrom(t.evaluator.index, first, id))
	}
	if !tune.Trimming || !demandAhead || slices.Contains(own.employed[:min(len(own.employed), harmless)], first) {
		return
	}
	own.reducedRound = t.round
	own.reduction = min(max(2*own.reduction, firstReduction), largestReduction)
	accounts := t.evaluator.accounts
	paid := max(0, accounts[2*id]-int32(float32(accounts[2*id])*own.reduction)-paths.Unit>>12)
	accounts[2*id] = paid
	accounts[2*id+1] = -paid
}

// keep hands the lowered prices on to the steps.
func (t *trimmer) keep() {
	for id, own := range t.trims {
		if p := &t.pool.prices[id]; own.reduction > 0 {
			p.mean = float32(t.evaluator.accounts[2*id]) / paths.Unit
			p.now = min(p.now, p.mean)
		}
	}
}
