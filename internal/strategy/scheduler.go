package strategy

import (
	"slices"
	"sync"
)

// scheduler lets a limited number of tasks run at once. A task reports its work, and now and then
// gives way to the one that has had least for its weight. No clock is involved, so with one core
// the order of events is the same on every run.
type scheduler struct {
	done    <-chan struct{}
	mutex   sync.Mutex
	free    int
	waiting []*task
	group   sync.WaitGroup
	worked  func(work int) // called after each slice
}

type task struct {
	scheduler *scheduler
	weight    int64 // the task may change its own
	spent     int64 // work over weight
	slice     int
	turn      chan struct{}
}

// timeSlice is the work, in rough nanoseconds, after which a task may have to give way.
const timeSlice = 5_000_000

// add registers a task that counts as having spent so much already. It may be called while others run.
func (s *scheduler) add(weight, spent int64, work func(*task)) {
	t := &task{scheduler: s, weight: weight, spent: spent, turn: make(chan struct{}, 1)}
	s.reschedule(t, 0)
	s.group.Go(func() {
		if t.await() {
			work(t)
			s.reschedule(nil, 1)
		}
	})
}

// run hands out the cores, and returns when all tasks have.
func (s *scheduler) run(cores int) {
	s.reschedule(nil, cores)
	s.group.Wait()
}

func (s *scheduler) reschedule(arrival *task, freed int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.free += freed; arrival != nil {
		s.waiting = append(s.waiting, arrival)
	}
	for ; s.free > 0 && len(s.waiting) > 0; s.free-- {
		next := 0
		for i, t := range s.waiting {
			if t.spent < s.waiting[next].spent {
				next = i
			}
		}
		s.waiting[next].turn <- struct{}{}
		s.waiting = slices.Delete(s.waiting, next, next+1)
	}
}

func (s *scheduler) stopped() bool {
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

func (t *task) await() bool {
	select {
	case <-t.turn:
		return !t.scheduler.stopped()
	case <-t.scheduler.done:
		return false
	}
}

func (t *task) pace(work int) bool {
	if t.scheduler.stopped() {
		return false
	}
	if t.slice += work; t.slice < timeSlice {
		return true
	}
	t.scheduler.worked(t.slice)
	t.spent, t.slice = t.spent+int64(t.slice)/t.weight, 0
	t.scheduler.reschedule(t, 1)
	return t.await()
}
