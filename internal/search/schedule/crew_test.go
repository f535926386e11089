package schedule_test

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/search/schedule"
)

func lead(t *testing.T, cores int, work func(crew *schedule.Crew, stop func())) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	scheduler := schedule.New(ctx, cores, 0, stop)
	scheduler.Add(schedule.Worker{Run: func(task *schedule.Task) {
		defer stop()
		work(task.NewCrew(schedule.LargestCrew), stop)
	}})
	scheduler.Run()
}

func TestACrewDoesEachTaskOnce(t *testing.T) {
	for _, cores := range []int{1, 2, 5} {
		lead(t, cores, func(crew *schedule.Crew, _ func()) {
			busy := make([]atomic.Bool, crew.Size())
			for n := range 200 {
				done := make([]int, n)
				assert.True(t, crew.Each(n, func(worker, i int) int {
					assert.False(t, busy[worker].Swap(true))
					done[i]++
					busy[worker].Store(false)
					return slice / 10
				}))
				assert.Equal(t, slices.Repeat([]int{1}, n), done)
			}
		})
	}
}

func TestACrewsMemberWorksBesideItsLeader(t *testing.T) {
	lead(t, 2, func(crew *schedule.Crew, _ func()) {
		meeting := make(chan struct{})
		assert.True(t, crew.Each(2, func(worker, _ int) int {
			if worker == 0 {
				<-meeting
			} else {
				close(meeting)
			}
			return 0
		}))
	})
}

func TestAStoppedCrewBeginsNoMoreTasks(t *testing.T) {
	lead(t, 2, func(crew *schedule.Crew, stop func()) {
		var begun atomic.Int32
		stop()
		assert.False(t, crew.Each(1000, func(int, int) int {
			begun.Add(1)
			return 0
		}))
		assert.LessOrEqual(t, int(begun.Load()), crew.Size())
	})
}

func TestCrewsTogetherUseNoMoreThanTheCores(t *testing.T) {
	const cores, crews = 3, 3
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	scheduler := schedule.New(ctx, cores, 0, stop)
	var busy, finished atomic.Int32
	for range crews {
		scheduler.Add(schedule.Worker{Run: func(task *schedule.Task) {
			crew := task.NewCrew(schedule.LargestCrew)
			crew.SetWeight(cores)
			for range 20 {
				crew.Each(8, func(int, int) int {
					assert.LessOrEqual(t, int(busy.Add(1)), cores)
					time.Sleep(200 * time.Microsecond)
					busy.Add(-1)
					return slice
				})
			}
			if finished.Add(1) == crews {
				stop()
			}
		}})
	}
	scheduler.Run()
}

// The leader is stopped while it waits for a core, and then has to wait for its member too. If it were queued again
// for that, the scheduler would block on its second turn.
func TestAStopWhileTheLeaderWaitsForACoreEndsTheRun(t *testing.T) {
	for trial := range 40 {
		ctx, stop := context.WithCancel(t.Context())
		scheduler := schedule.New(ctx, 2, 0, stop)
		helping := make(chan struct{})
		going := true
		scheduler.Add(schedule.Worker{Run: func(task *schedule.Task) {
			going = task.NewCrew(2).Each(2, func(worker, _ int) int {
				if worker == 0 {
					<-helping
					scheduler.Add(schedule.Worker{Run: func(*schedule.Task) { stop() }})
					return slice
				}
				close(helping)
				<-ctx.Done()
				for began := time.Now(); time.Since(began) < slice+time.Duration(trial)*500; {
					runtime.Gosched()
				}
				return 0
			})
		}})
		scheduler.Run()
		assert.False(t, going)
	}
}

func TestAStoppedSchedulerQueuesNobody(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	scheduler := schedule.New(ctx, 1, 0, stop)
	scheduler.Add(schedule.Worker{Run: func(*schedule.Task) {
		stop()
		scheduler.Add(schedule.Worker{Run: func(*schedule.Task) {}})
		assert.Zero(t, scheduler.Waiting())
	}})
	scheduler.Run()
}
