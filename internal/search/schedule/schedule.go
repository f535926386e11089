// Package schedule decides what runs when. A limited number of tasks run at once. A task reports its work, and now and
// then gives way to the one that has done least work for its weight. With one core no clock is involved, so the order
// of events is the same on every run.
package schedule

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// A weight is about the number of cores that a task should get. A new task has the weight 1.
const leastWeight = 1.0 / 256

// Work is counted in rough nanoseconds.
const (
	timeSlice = 5_000_000 // After this much work, a task may have to give way.
	// A task that cannot use all of its part may save up at most this much, in work divided by weight.
	mostOwed = 16 * timeSlice
	// After a long run, a task of little weight waits at most this long, or a multiple of its run. Its weight may rise
	// while it waits, and it would not notice.
	longestWait = 200 * timeSlice
	waitsPerRun = 16
	// A late worker lets the others start first, by this much time, or by this much work where cores are short.
	lateTime = 5 * time.Millisecond
	lateWork = 20_000_000
)

// Worker is something to be run. A late one starts after the others.
type Worker struct {
	Run  func(*Task)
	Late bool
}

// Scheduler hands out the cores until its context ends.
type Scheduler struct {
	ctx     context.Context
	cores   atomic.Int64
	most    int        // There can never be more cores than this.
	allowed func() int // It tells how many there are now, and is nil if that never changes.
	budget  int64
	spent   atomic.Int64
	longest atomic.Int64
	// This is what the task that last got a core had spent. A new task starts from it, or it would have the cores to
	// itself until it had caught up.
	clock   atomic.Int64
	finish  func()
	mutex   sync.Mutex
	free    int
	waiting []*Task
	group   sync.WaitGroup
}

// Task is a running worker.
type Task struct {
	scheduler *Scheduler
	weight    float64
	spent     int64 // It is the task's work divided by its weight.
	slice     int
	work      int64         // This is its work before the present slice.
	began     time.Time     // The present slice began then.
	busy      time.Duration // It had a core for this long before the present slice.
	turn      chan struct{}
}

// New returns a scheduler that calls finish once a budget of work is spent, unless that is 0.
func New(ctx context.Context, cores int, budget int64, finish func()) *Scheduler {
	s := &Scheduler{ctx: ctx, most: cores, budget: budget, finish: finish}
	s.cores.Store(int64(cores))
	return s
}

// Follow lets the number of cores change, up to a limit. It must come before any task is added.
func (s *Scheduler) Follow(allowed func() int, most int) {
	s.allowed = allowed
	s.most = most
}

// Cores is how many tasks may run now.
func (s *Scheduler) Cores() int { return int(s.cores.Load()) }

// Add queues a worker. A running task may call it.
func (s *Scheduler) Add(w Worker) {
	t := &Task{scheduler: s, weight: 1, spent: s.clock.Load(), turn: make(chan struct{}, 1)}
	if w.Late {
		t.spent += lateWork
	}
	s.reschedule(t, 0)
	s.group.Go(func() {
		if t.await() && (!w.Late || s.Cores() == 1 || sleep(s.ctx, lateTime)) {
			w.Run(t)
			t.charge()
			s.reschedule(nil, 1)
		}
	})
}

// Run hands out the cores, and returns when all tasks have ended.
func (s *Scheduler) Run() {
	s.reschedule(nil, s.Cores())
	s.group.Wait()
}

// LongestStretch is the most time by the clock for which a task has kept a core, whatever work it has reported.
func (s *Scheduler) LongestStretch() time.Duration { return time.Duration(s.longest.Load()) }

// reschedule queues a task and hands out the free cores. After a stop it does nothing, since tasks then no longer wait
// for their turn, and one could be queued twice.
func (s *Scheduler) reschedule(arrival *Task, freed int) {
	if s.ctx.Err() != nil {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.free += freed
	if s.allowed != nil && freed > 0 {
		now := min(s.allowed(), s.most)
		s.free += now - int(s.cores.Swap(int64(now)))
	}
	if arrival != nil {
		arrival.spent = max(arrival.spent, s.clock.Load()-mostOwed)
		s.waiting = append(s.waiting, arrival)
	}
	for ; s.free > 0 && len(s.waiting) > 0; s.free-- {
		next := 0
		for i, t := range s.waiting {
			if t.spent < s.waiting[next].spent {
				next = i
			}
		}
		s.clock.Store(max(s.clock.Load(), s.waiting[next].spent))
		s.waiting[next].turn <- struct{}{}
		s.waiting = slices.Delete(s.waiting, next, next+1)
	}
}

func (t *Task) await() bool {
	select {
	case <-t.turn:
		t.began = time.Now()
		return t.scheduler.ctx.Err() == nil
	case <-t.scheduler.ctx.Done():
		t.began = time.Now()
		return false
	}
}

// Scheduler returns the scheduler that runs the task.
func (t *Task) Scheduler() *Scheduler { return t.scheduler }

// Busy is how long the task has had a core.
func (t *Task) Busy() time.Duration { return t.busy + time.Since(t.began) }

// SetWeight changes how much of the cores the task gets.
func (t *Task) SetWeight(weight float64) { t.weight = max(leastWeight, weight) }

// Work returns the task's work so far. On one core that is what it has reported, and otherwise it is measured by the
// clock.
func (t *Task) Work() int64 { return t.work + t.sliceWork() }

func (t *Task) sliceWork() int64 {
	if t.scheduler.Cores() > 1 {
		return int64(time.Since(t.began))
	}
	return int64(t.slice)
}

// Pace reports work that has been done, and may wait for a core. It returns false if the task should stop.
func (t *Task) Pace(work int) bool {
	s := t.scheduler
	if s.ctx.Err() != nil {
		return false
	}
	t.slice += work
	if t.slice < timeSlice {
		return true
	}
	if s.spent.Add(int64(t.slice)) > s.budget && s.budget > 0 {
		s.finish()
	}
	t.charge()
	s.reschedule(t, 1)
	return t.await()
}

// charge ends a time slice, and adds it to the task's work.
func (t *Task) charge() {
	taken := t.sliceWork()
	held := time.Since(t.began)
	if int64(held) > t.scheduler.longest.Load() {
		t.scheduler.longest.Store(int64(held))
	}
	t.busy += held
	t.began = time.Now()
	t.work += taken
	if t.scheduler.ctx.Err() == nil { // After a stop a task may run while it is queued, where others read this.
		t.spent += min(int64(float64(taken)/t.weight), max(longestWait, waitsPerRun*taken))
	}
	t.slice = 0
}
