package portfolio

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
)

const millisecond = 1_000_000

// runFor runs methods on one core, where work is counted and not timed, until they have done some milliseconds of it.
func runFor(t *testing.T, work int64, prepare func(*cores), methods ...method) {
	t.Helper()
	ctx, finish := context.WithCancel(t.Context())
	defer finish()
	s := &search{Search: solving.WithEffort(1).On(newBoard(t, "aacbbbbaababbabbba", parsing.End))}
	c := s.newCores(schedule.New(ctx, 1, work*millisecond, finish), &advice{})
	prepare(c)
	c.run(methods)
}

func asItIs(*cores) {}

// gaining counts its turns of a millisecond. It gains so much in each, and is never behind.
func gaining(side sideName, gain float64, turns *float64) method {
	return method{side: side, run: func(t *task) bool {
		for t.Pace(millisecond) {
			*turns++
			t.update(func() {
				t.level = true
				t.progress.Report(t.work, t.progress.Start+gain**turns)
			})
		}
		return false
	}}
}

func TestEachSideGetsHalfAndItsBestMethodMostOfThat(t *testing.T) {
	var quick, slow, parser float64
	runFor(t, 2000, asItIs,
		gaining(lowerSide, 1, &quick), gaining(lowerSide, 0.1, &slow), gaining(upperSide, 0, &parser))
	assert.InDelta(t, 1000, parser, 50)
	assert.Greater(t, quick, 10*slow)
	assert.Positive(t, slow)
}

func TestAMethodWithMorePreciseSharesSupersedesAnother(t *testing.T) {
	var rougher, finer float64
	first, second := gaining(lowerSide, 1, &rougher), gaining(lowerSide, 0.2, &finer)
	first.gives = precise
	second.gives = exact
	runFor(t, 2000, asItIs, first, second)
	assert.Greater(t, finer, 3*rougher)
}

func TestAHeadStartLastsUntilAParsingUnlessTheBoundHurries(t *testing.T) {
	boundGets := func(prepare func(*cores), begin func(*task)) (turns float64) {
		var parser float64
		bound := gaining(lowerSide, 0, &turns)
		run := bound.run
		bound.run = func(t *task) bool {
			begin(t)
			return run(t)
		}
		runFor(t, 2000, func(c *cores) {
			c.headStart = millisecond
			prepare(c)
		}, bound, gaining(upperSide, 0, &parser))
		return turns
	}
	assert.Less(t, boundGets(asItIs, (*task).weigh), 400.0)
	assert.InDelta(t, 1000, boundGets(asItIs, (*task).hurry), 100)
	assert.InDelta(t, 1000, boundGets(func(c *cores) { c.hasParsed = true }, (*task).weigh), 100)
}

func TestAMethodWaitsForItsStartUpAndEverLongerAfterEachFailure(t *testing.T) {
	var turns float64
	var starts []float64
	failing := method{
		side: lowerSide, needs: func() (share.Needs, int64) { return share.Needs{StartUp: 100 * millisecond}, 0 },
		run: func(*task) bool {
			starts = append(starts, turns)
			return true
		},
	}
	runFor(t, 1000, asItIs, failing, gaining(lowerSide, 0, &turns))
	assert.InDeltaSlice(t, []float64{100, 300, 700}, starts, 25)
}

func TestWhatOneTaskCannotUseGoesToTheOthers(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	s := schedule.New(ctx, 8, 0, func() {})
	var got []float64
	s.Add(schedule.Worker{Run: func(scheduled *schedule.Task) {
		defer stop()
		var own side
		for _, size := range []int{1, 8, 8} {
			own.tasks = append(own.tasks, &task{Crew: scheduled.NewCrew(size)})
		}
		got = own.coresFor([]float64{0.7, 0.2, 0.1}, 4)
	}})
	s.Run()
	assert.InDeltaSlice(t, []float64{1, 2, 1}, got, 1e-9)
}
