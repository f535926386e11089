package schedule_test

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/search/schedule"
)

const slice = 5_000_000

func TestOneCoreIsSharedByWeightAndTheSameEachTime(t *testing.T) {
	run := func() string {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		var turns strings.Builder
		var mutex sync.Mutex
		cores := schedule.New(ctx, 1, 100*slice, cancel)
		for _, w := range []struct {
			name   string
			weight float64
		}{{"late", 1}, {"heavy", 1}, {"light", 0.5}} {
			cores.Add(schedule.Worker{Late: w.name == "late", Run: func(task *schedule.Task) {
				task.SetWeight(w.weight)
				for going := true; going; going = task.Pace(slice) {
					mutex.Lock()
					turns.WriteString(w.name + " ")
					mutex.Unlock()
				}
			}})
		}
		cores.Run()
		return turns.String()
	}
	turns := run()
	assert.True(t, strings.HasPrefix(turns, "heavy light heavy light heavy heavy late "), turns)
	assert.InDelta(t, 2*strings.Count(turns, "light"), strings.Count(turns, "heavy"), 2)
	assert.Equal(t, 101, strings.Count(turns, " "))
	assert.Equal(t, turns, run())
}

func TestAWorkerThatJoinsLateGetsOnlyItsPart(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var turns [3]int
	cores := schedule.New(ctx, 1, 300*slice, cancel)
	var add func(i int)
	add = func(i int) {
		cores.Add(schedule.Worker{Run: func(task *schedule.Task) {
			for task.Pace(slice) {
				turns[i]++
				if i == 0 && turns[0] == 75 {
					add(2)
				}
			}
		}})
	}
	add(0)
	add(1)
	cores.Run()
	assert.InDeltaSlice(t, []int{125, 125, 50}, turns[:], 2)
}

func TestASlowTickIsCalledLessOften(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		quick := 0
		slow := 0
		stopQuick := schedule.Every(t.Context(), time.Second, func() { quick++ })
		stopSlow := schedule.Every(t.Context(), time.Second, func() { slow++; time.Sleep(time.Second) })
		time.Sleep(30*time.Second + time.Millisecond)
		stopQuick()
		stopSlow()
		assert.Equal(t, []int{30, 3}, []int{quick, slow})
	})
}

func TestTheMemoryLimitEndsItsContext(t *testing.T) {
	var report string
	ctx, release := schedule.WithinMemory(t.Context(), memory.NewLimit(1, 0), func(message string) { report = message })
	<-ctx.Done()
	release()
	assert.Equal(t, "stopped at the memory limit", report)
}

func TestCoresThatComeFreeAreTakenUp(t *testing.T) {
	var allowed atomic.Int64
	allowed.Store(1)
	cores := schedule.New(t.Context(), 1, 0, nil)
	cores.Follow(func() int { return int(allowed.Load()) }, 2)
	var together sync.WaitGroup
	together.Add(2)
	for range 2 {
		cores.Add(schedule.Worker{Run: func(task *schedule.Task) {
			allowed.Store(5)
			task.Pace(slice)
			together.Done()
			together.Wait() // which would never end on one core
		}})
	}
	cores.Run()
	assert.Equal(t, 2, cores.Cores())
}

func TestAStretchCountsThoughNoWorkIsReported(t *testing.T) {
	const silence = 20 * time.Millisecond
	s := schedule.New(t.Context(), 1, 0, func() {})
	s.Add(schedule.Worker{Run: func(*schedule.Task) { time.Sleep(silence) }})
	s.Run()
	assert.GreaterOrEqual(t, s.LongestStretch(), silence)
}
