// Package pace lets a method tell of its work without knowing who hands out the cores.
package pace

// Func is told of work done, in rough nanoseconds, and stops the work by returning false. Work is
// counted, not timed, so that a run on one core is the same each time.
type Func func(work int) bool

// Unlimited never stops the work.
func Unlimited(int) bool { return true }

// Batch is how many rounds of a long loop may pass between two calls.
const Batch = 1 << 13

// Round reports the work of a loop over 1..n, each of whose rounds costs the same. Call it in each.
func (f Func) Round(i, n int32, workPerRound int) bool {
	if i%Batch != 0 && i != n {
		return true
	}
	return f(workPerRound * int((i-1)%Batch+1))
}
