package schedule

import (
	"math"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/lzend/lzend/internal/search/pace"
)

// A crew lets one task, its leader, use more cores for parts of work as short as a tenth of a millisecond. The other
// members are tasks like any other, which join in while they have a core. The leader waits only for parts that have
// been begun, so it loses nothing when they have none.

// A member keeps its core for a short while without work, since waking it would cost about as much. But a core that
// another task has taken is gone for a whole time slice. So the leader waits that long, and so do members whose weight
// entitles them to a core.
const (
	patience     = 200 * time.Microsecond
	longPatience = timeSlice * time.Nanosecond
)

// LargestCrew is the most workers that such short parts can keep busy.
const LargestCrew = 16

// Crew is a pace.Team. Only its leader may call it.
type Crew struct {
	leader      *Task
	job         atomic.Pointer[job]
	weight      atomic.Uint64   // It holds the bits of each member's weight.
	membersWork atomic.Int64    // It is in nanoseconds.
	wake        []chan struct{} // by member
}

type job struct {
	task       pace.Task
	taken      []atomic.Bool
	unfinished atomic.Int32
	finished   chan struct{}
}

func (j *job) finishTask() {
	if j.unfinished.Add(-1) == 0 {
		close(j.finished)
	}
}

// NewCrew adds a member for each further core, up to a size that includes the leader.
func (t *Task) NewCrew(size int) *Crew {
	c := &Crew{leader: t}
	for range min(t.scheduler.most, size) - 1 {
		c.wake = append(c.wake, make(chan struct{}, 1))
	}
	for i := range c.wake {
		t.scheduler.Add(Worker{Run: func(member *Task) { c.serve(member, i+1) }})
	}
	return c
}

// Size counts the leader and the other members.
func (c *Crew) Size() int { return len(c.wake) + 1 }

// SetWeight gives the leader up to one core, and the other members the rest.
func (c *Crew) SetWeight(weight float64) {
	c.leader.SetWeight(min(1, weight))
	c.weight.Store(math.Float64bits((weight - 1) / float64(max(1, len(c.wake)))))
}

func (c *Crew) membersWeight() float64 { return math.Float64frombits(c.weight.Load()) }

// Work returns the work of the whole crew.
func (c *Crew) Work() int64 { return c.leader.Work() + c.membersWork.Load() }

// Busy returns the time that the whole crew has had on cores.
func (c *Crew) Busy() time.Duration { return c.leader.Busy() + time.Duration(c.membersWork.Load()) }

// Pace reports work that the leader has done alone.
func (c *Crew) Pace(work int) bool { return c.leader.Pace(work) }

// Inside lets the leader give way in the middle of a part. Another member only checks for a stop there, since the
// leader would have to wait for it.
func (c *Crew) Inside(worker int) pace.Func {
	if worker == 0 {
		return c.leader.Pace
	}
	return func(int) bool { return c.leader.scheduler.ctx.Err() == nil }
}

// Each shares n parts among the crew, and returns only when none is running any more.
func (c *Crew) Each(n int, task pace.Task) bool {
	j := &job{task: task, taken: make([]atomic.Bool, n), finished: make(chan struct{})}
	j.unfinished.Store(int32(n))
	c.job.Store(j)
	for _, wake := range c.wake[:max(0, min(len(c.wake), n-1))] {
		select {
		case wake <- struct{}{}:
		default:
		}
	}
	going := true
	for i := range n {
		if j.taken[i].Swap(true) {
			continue
		}
		work := 0
		if going {
			work = task(0, i)
		}
		j.finishTask()
		going = going && c.leader.Pace(work)
	}
	return c.waitFor(j) && going && c.leader.Pace(0) // A member may have stopped early.
}

// waitFor waits for the members' parts, and gives the leader's core away if that takes long.
func (c *Crew) waitFor(j *job) (going bool) {
	for began := time.Now(); j.unfinished.Load() > 0; runtime.Gosched() {
		if time.Since(began) > longPatience {
			going = c.leader.rest(j.finished)
			<-j.finished
			return going
		}
	}
	return true
}

func (c *Crew) patience() time.Duration {
	if c.membersWeight() > 0.5 {
		return longPatience
	}
	return patience
}

func (c *Crew) serve(t *Task, worker int) {
	var done *job
	for idleSince := time.Now(); ; {
		switch j := c.job.Load(); {
		case j != done:
			t.SetWeight(c.membersWeight())
			if !c.join(t, j, worker, idleSince) {
				return
			}
			done = j
			idleSince = time.Now()
		case time.Since(idleSince) > c.patience():
			if !t.rest(c.wake[worker-1]) {
				return
			}
			idleSince = time.Now()
		}
	}
}

// join works backwards from the end of the member's own range of parts, which thus stays in its core's cache. It
// reports the time since the given moment as its work, since waiting takes the core too.
func (c *Crew) join(t *Task, j *job, worker int, since time.Time) bool {
	n := len(j.taken)
	last := (worker+1)*n/c.Size() + n - 1
	for k := range n {
		i := (last - k) % n
		if j.taken[i].Load() || j.taken[i].Swap(true) {
			continue
		}
		j.task(worker, i)
		lasted := time.Since(since)
		c.membersWork.Add(int64(lasted))
		j.finishTask()
		if !t.Pace(int(lasted)) {
			return false
		}
		since = time.Now()
	}
	return true
}

// rest gives the core away until a signal comes. It returns false if the task is to stop.
func (t *Task) rest(signal <-chan struct{}) bool {
	s := t.scheduler
	t.charge()
	s.reschedule(nil, 1)
	select {
	case <-signal:
	case <-s.ctx.Done():
		t.began = time.Now()
		return false
	}
	s.reschedule(t, 0)
	return t.await()
}
