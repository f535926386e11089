// Package bounds narrows the interval around the optimum without a MaxSAT solver.
//
// lagrange.go proves lower bounds, dive.go rounds its fractional optimum to a parsing, anneal.go
// improves parsings, and branch.go searches texts of few phrases exhaustively.
package bounds

// unit is the cost of one phrase. All costs are integers.
const unit = 1 << 18

// Pace is told of work done, in rough nanoseconds, and stops the work by returning false.
type Pace func(work int) bool

// Loops over the text call their Pace once in so many positions.
const paceEvery = 1 << 13

// due reports work at position e of a loop over 1..n that costs perPosition at each.
func (p Pace) due(e, n int32, perPosition int) bool {
	return (e%paceEvery != 0 && e != n) || p(perPosition*int((e-1)%paceEvery+1))
}
