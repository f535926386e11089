// Package bounds narrows the interval around the optimum, at a cost that follows the number of
// phrases rather than the length of the text.
//
// Lower bounds: constraint.go defines range constraints, relaxation.go prices them, separate.go
// finds them, price.go moves the prices, and prove.go and trim.go turn them into a bound.
// layout.go, sweep.go and section.go find cheapest paths. forbid.go rules out ends, and stored.go
// hands prices to a certificate and takes them back.
//
// Parsings: dive.go rounds the relaxation, anneal.go improves a parsing on the ends of
// candidates.go, and merge.go combines several.
//
// branch.go searches texts of few phrases exhaustively.
package bounds

import "github.com/lzend/lzend/internal/check"

// unit is the cost of one phrase. All costs are integers.
const unit = check.Unit

// Pace is told of work done, in rough nanoseconds, and stops the work by returning false.
type Pace func(work int) bool

// Long loops call their Pace once in so many rounds.
const paceEvery = 1 << 13

// due reports work in round i of a loop over 1..n that costs perRound in each.
func (p Pace) due(i, n int32, perRound int) bool {
	return (i%paceEvery != 0 && i != n) || p(perRound*int((i-1)%paceEvery+1))
}

// count turns a condition into a number without a branch.
func count(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}
