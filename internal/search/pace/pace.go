// Package pace lets a method report its work without knowing who hands out the cores.
package pace

import "sync/atomic"

// Func is told of work done, in rough nanoseconds, and stops the work by returning false. Work is
// counted, not timed, so that a run on one core is the same each time.
type Func func(work int) bool

// Unlimited never stops the work.
func Unlimited(int) bool { return true }

// Batch is how many rounds of a long loop may pass between two calls.
const Batch = 1 << 13

// Round reports the work of a loop from 1 to n whose rounds all cost the same. Call it in every round.
func (f Func) Round(i, n int32, workPerRound int) bool {
	if i%Batch != 0 && i != n {
		return true
	}
	return f(workPerRound * int((i-1)%Batch+1))
}

// NowAndThen reports the work in a counter, and resets that, once it has grown to about a millisecond.
func (f Func) NowAndThen(work *int) bool {
	const workPerReport = 1_000_000
	if *work < workPerReport {
		return true
	}
	done := *work
	*work = 0
	return f(done)
}

// Task does the i-th part of a job, and returns the work that it took. Worker tells who does it, so that each worker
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
	// Inside returns a Func for reporting work during a long task. The task must not return that work again.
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

// Inside returns the function itself.
func (f Func) Inside(int) Func { return f }

// Meter is a team that adds up its work.
type Meter struct {
	Team
	work atomic.Int64
}

// Work returns the total so far, whoever did it.
func (m *Meter) Work() int64 { return m.work.Load() }

// Each passes the tasks on, and counts their work.
func (m *Meter) Each(n int, task Task) bool {
	return m.Team.Each(n, func(worker, i int) int {
		work := task(worker, i)
		m.work.Add(int64(work))
		return work
	})
}

// Pace passes the work on, and counts it.
func (m *Meter) Pace(work int) bool {
	m.work.Add(int64(work))
	return m.Team.Pace(work)
}

// Inside counts the work that is reported during a task.
func (m *Meter) Inside(worker int) Func {
	inside := m.Team.Inside(worker)
	return func(work int) bool {
		m.work.Add(int64(work))
		return inside(work)
	}
}
