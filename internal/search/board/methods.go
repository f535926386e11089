package board

import "github.com/lzend/lzend/internal/check"

// The methods that are not solvers, as results name them.
const (
	ByGreedy      = "greedy"
	ByFloor       = "lz77"
	ByBranching   = "branching"
	ByLagrangian  = "lagrangian"
	ByCuts        = "cuts"
	ByCounts      = "counts"
	ByBeam        = "beam"
	ByLookahead   = "lookahead"
	ByPropagation = "propagation"
	ByAnnealing   = "annealing"
	ByMerging     = "merging"
	ByRounding    = "rounding"
	ByResuming    = "resumed"
	ByImporting   = "imported"
)

// originOf names a bound by what it rests on, whoever found that.
func originOf(prices *check.Prices) Origin {
	switch {
	case len(prices.Cuts) > 0:
		return Origin{By: ByCuts}
	case len(prices.Ranges) > 0:
		return Origin{By: ByLagrangian}
	}
	return Origin{By: ByFloor}
}
