package board

import (
	"slices"

	"github.com/lzend/lzend/internal/check"
)

// The methods that are not solvers, as results name them.
const (
	ByGreedy      = "greedy"
	ByFloor       = "lz77"
	ByBranching   = "branching"
	ByLagrangian  = "lagrangian"
	ByCuts        = "cuts"
	ByLookahead   = "lookahead"
	ByPropagation = "propagation"
	ByAnnealing   = "annealing"
	ByMerging     = "merging"
	ByRounding    = "rounding"
	ByResuming    = "resumed"
	ByImporting   = "imported"
)

// IsOwnBound reports whether a result's name for the source of its lower bound is no solver's.
func IsOwnBound(by string) bool {
	return slices.Contains([]string{ByFloor, ByBranching, ByLagrangian, ByCuts}, by)
}

// methodOf names a bound by what it rests on, whoever found that.
func methodOf(prices *check.Prices) string {
	switch {
	case len(prices.Cuts) > 0:
		return ByCuts
	case len(prices.Ranges) > 0:
		return ByLagrangian
	}
	return ByFloor
}
