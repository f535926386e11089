// Package lagrange bounds the optimum from below by Lagrangian relaxation, at a cost that follows
// the number of phrases rather than the length of the text.
//
//	constraint.go, pool.go   range constraints, and the list of those in use
//	relaxation.go, price.go  the subgradient steps that move their prices
//	seed.go, separate.go     finding constraints: the likely ones, and those that a path violates
//	section.go, layout.go,   cheapest paths
//	sweep.go
//	survey.go                paths that see all supplies, where steps see only a few
//	evaluate.go, trim.go     the bound that prices give
//	forbid.go                the ends that they rule out
//	stored.go                prices to and from a certificate
//	dive.go                  rounding the relaxation to a parsing
package lagrange

import (
	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/pace"
)

// unit is the cost of one phrase. All costs are integers.
const unit = check.Unit

// Resources is what a relaxation may use.
type Resources struct {
	Workers int   // goroutines
	Memory  int64 // bytes, about; 0 for no limit
	Pace    pace.Func
}

// each does tasks 0..n-1, which return their work, and reports that between batches of so many for
// each worker. It returns false if it was stopped.
func (r Resources) each(n, batch int, task func(worker, i int) (work int)) bool {
	batch *= r.Workers
	works := make([]int, min(n, batch))
	for from := 0; from < n; from += batch {
		size, total := min(batch, n-from), 0
		parallel.Each(size, r.Workers, func(worker, i int) { works[i] = task(worker, from+i) })
		for _, work := range works[:size] {
			total += work
		}
		if !r.Pace(total) {
			return false
		}
	}
	return true
}

// count turns a condition into a number without a branch.
func count(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}

// resized returns a slice of some length with any contents.
func resized[T comparable](slice []T, length int) []T {
	if cap(slice) < length {
		return make([]T, length, length+length/8)
	}
	return slice[:length]
}
