// Package pace lets a method tell of its work without knowing who hands out the cores.
package pace

import "sync/atomic"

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

// NowAndThen reports work that adds up bit by bit, and sets it back, once it is about a millisecond.
func (f Func) NowAndThen(work *int) bool {
	const workPerReport = 1_000_000
	if *work < workPerReport {
		return true
	}
	done := *work
	*work = 0
	return f(done)
}

// Task is one of several parts of some work, which it returns. Worker tells who does it, so that each
// can have buffers of its own.
type Task func(worker, i int) (work int)

// Team shares tasks among cores. What they compute must not depend on who does them.
type Team interface {
	// Size is how many workers there are at most.
	Size() int
	// Each does the tasks 0..n-1, and returns false if it was stopped.
	Each(n int, task Task) bool
	// Pace is a Func for work that was done alone.
	Pace(work int) bool
	// Inside is a Func for a long task of some worker. The task must not return the work that it has told that.
	Inside(worker int) Func
}

// Alone is a team of one that is never stopped.
var Alone Team = Func(Unlimited)

// Size makes a Func a team of one.
func (Func) Size() int { return 1 }

// Each does the tasks in order.
func (f Func) Each(n int, task Task) bool {
	for i := range n {
		if !f(task(0, i)) {
			return false
		}
	}
	return true
}

// Pace calls the function.
func (f Func) Pace(work int) bool { return f(work) }

// Inside is the function.
func (f Func) Inside(int) Func { return f }

// Meter is a team that adds up its work.
type Meter struct {
	Team
	work atomic.Int64
}

// Work is all so far, whoever did it.
func (m *Meter) Work() int64 { return m.work.Load() }

// Each is the team's.
func (m *Meter) Each(n int, task Task) bool {
	return m.Team.Each(n, func(worker, i int) int {
		work := task(worker, i)
		m.work.Add(int64(work))
		return work
	})
}

// Pace is the team's.
func (m *Meter) Pace(work int) bool {
	m.work.Add(int64(work))
	return m.Team.Pace(work)
}

// Inside is the team's.
func (m *Meter) Inside(worker int) Func {
	inside := m.Team.Inside(worker)
	return func(work int) bool {
		m.work.Add(int64(work))
		return inside(work)
	}
}
