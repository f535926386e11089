// Package lagrange bounds the optimum from below by Lagrangian relaxation, at a cost that follows
// the number of phrases rather than the length of the text.
//
//	pool.go                 the constraints in use
//	seed.go, separate.go,   finding them: the likely ones, and those that a path violates
//	widen.go
//	step.go, price.go,      the subgradient steps that move their prices
//	section.go
//	evaluate.go,            the bound that prices give, from paths that see all supplies
//	evaluator.go,
//	listing.go, trim.go,
//	trial.go
//	relaxation.go,          the order in which those take turns
//	pacing.go
//	stored.go               prices to and from a certificate
package lagrange

import "github.com/lzend/lzend/internal/search/pace"

// Resources is what a relaxation may use.
type Resources struct {
	pace.Team
	Memory int64 // bytes, about; 0 for no limit
}
