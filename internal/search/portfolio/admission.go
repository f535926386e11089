package portfolio

import (
	"slices"

	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/share"
)

// Each method declares what it needs, and share.Admits alone decides when it starts.

// mostGranted is the most start-up work that counts as small, however many phrases a text has.
const mostGranted = 250_000_000

// method describes one way to raise the lower bound or to find smaller parsings.
type method struct {
	name     string // It names the method in the statistics.
	side     sideName
	parallel bool // The method can use more than one core.
	late     bool // The method starts after the others, in case they finish at once.
	// The method cannot give way, so it keeps a core until it ends, and has no part in the sharing.
	keepsCore bool

	// needs is called often, and must be quick. It also returns the bytes that there are for the method. If it is nil,
	// the method starts at once.
	needs func() (_ share.Needs, room int64)
	gives precision // of its shares
	// A new method is on trial until its first report, and counts as hope times the best one; see share.Record. If it
	// has a start-up, that lasts for at most trial times the work of that.
	hope, trial float64
	discount    float64 // This part of its gains is not expected to last.

	// run returns true if the method has failed, but may do better later.
	run func(*task) (again bool)
}

// applicant is a method that waits.
type applicant struct {
	method
	failures int
	wasted   float64 // It did so much work in its last failure,
	since    float64 // after which its side had done so much.
}

// run starts the methods, and returns when all have ended.
func (c *cores) run(methods []method) {
	for _, m := range methods {
		c.waiting = append(c.waiting, applicant{method: m})
	}
	c.admit()
	c.scheduler.Run()
}

// admit starts the methods that are due. Only then can it tell whether a side has none.
func (c *cores) admit() {
	c.starting.Lock()
	defer c.starting.Unlock()
	for _, mayBeAlone := range [...]bool{false, true} {
		c.waiting = slices.DeleteFunc(c.waiting, func(a applicant) bool {
			if mayBeAlone && c.admitted[a.side] > 0 {
				return false
			}
			var needs share.Needs
			now := c.momentFor(a)
			now.IsAlone = mayBeAlone
			if a.needs != nil {
				needs, now.Room = a.needs()
			}
			if !share.Admits(needs, now) {
				return false
			}
			c.start(a, needs)
			return true
		})
	}
}

func (c *cores) momentFor(a applicant) share.Moment {
	now := share.Moment{
		Inputs: c.advice.inputs(), Gap: c.board.Gap(), Granted: c.granted, Failures: a.failures, Wasted: a.wasted,
		WorkLeft: float64(c.scheduler.TimeLeft()) * float64(c.scheduler.Cores()) / 2,
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	now.Work = c.sides[a.side].work - a.since
	if c.sides[lowerSide].vigour() < 1 {
		now.Inputs |= share.StalledBound
	}
	return now
}

// start needs the mutex for starting.
func (c *cores) start(a applicant, needs share.Needs) {
	c.admitted[a.side]++
	c.scheduler.Add(schedule.Worker{Late: a.late, Run: func(scheduled *schedule.Task) {
		t := newTask(c, a.method, scheduled, needs.StartUp)
		if !a.keepsCore {
			c.join(t)
		}
		again := a.run(t)
		sideWork := c.leave(t)
		c.starting.Lock()
		c.admitted[a.side]--
		if again {
			c.waiting = append(c.waiting, applicant{a.method, a.failures + 1, float64(t.Work()), sideWork})
		}
		c.starting.Unlock()
		c.admit()
	}})
}
