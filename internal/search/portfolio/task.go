package portfolio

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/internal/search/tune"
)

// A task asks for its part of the cores again after this much work.
const workPerWeighing = 1_000_000

// task is a running method, and the pace.Team that it works with. Only that method may call it.
type task struct {
	*schedule.Crew
	method
	cores     *cores
	scheduled *schedule.Task
	unweighed int     // It has done this much work since it last asked.
	part      float64 // This is its part of its side.

	// The other tasks read these, under the mutex of the cores.
	progress  share.Progress
	work      float64
	reported  float64 // This was its work at its last report, or when the bound of its side last moved.
	level     bool    // It always goes on from the board's lower bound.
	excess    float64 // Its latest parsing had this many phrases too many to be of use.
	isClosing bool    // It is likely to meet the best parsing by itself.
	isHurried bool    // It must have its cores now, to end within the time limit.
}

func newTask(c *cores, m method, scheduled *schedule.Task, startUp float64) *task {
	size := 1
	if m.parallel {
		size = schedule.LargestCrew
	}
	t := &task{Crew: scheduled.NewCrew(size), method: m, cores: c, scheduled: scheduled}
	t.progress = share.Progress{Hope: cmp.Or(m.hope, 1), Trial: math.Inf(1)}
	if m.trial*startUp > 0 {
		t.progress.Trial = m.trial * startUp
	}
	if m.side == lowerSide {
		t.progress.Start = float64(c.board.Standing().Lower.Value)
	}
	return t
}

// Each shares parts among the crew, whose weight it first brings up to date.
func (t *task) Each(n int, part pace.Task) bool {
	if n > 1 {
		t.weigh()
	}
	return t.Crew.Each(n, part)
}

// Pace reports work to the crew, and now and then brings its weight up to date.
func (t *task) Pace(work int) bool {
	t.unweighed += work
	if t.unweighed >= workPerWeighing {
		t.weigh()
	}
	return t.Crew.Pace(work)
}

func (t *task) weigh() { t.update(func() {}) }

// update makes a change under the mutex of the cores, and then takes the task's new part of them.
func (t *task) update(change func()) {
	c := t.cores
	standing := c.board.Standing()
	c.mutex.Lock()
	c.account(t, float64(t.Work()), standing)
	change()
	own := &c.sides[t.side]
	parts := own.parts(t.side)
	place := slices.Index(own.tasks, t)
	t.part = parts[place]
	t.SetWeight(own.coresFor(parts, c.partOfSide(t.side)*float64(c.scheduler.Cores()))[place])
	c.mutex.Unlock()
	t.unweighed = 0
	c.admit()
}

// report records what the method has reached: a lower bound that is not yet rounded up, or the total of phrases that it
// has saved.
func (t *task) report(reached, excess float64) {
	best := float64(len(t.cores.board.BestEnds()))
	t.update(func() {
		t.progress.Report(t.work, reached)
		t.isClosing = t.side == lowerSide && reached+tune.Closing*t.progress.Record(t.work, 0).Gain > best-1
		t.excess = excess
		t.cores.sides[t.side].fruitless += t.work - t.reported
		t.reported = t.work
	})
}

// reportRaised is report for a method that always goes on from the board's lower bound, and so is never behind. It
// takes the total of phrases by which the method has raised that bound.
func (t *task) reportRaised(phrases int) {
	t.update(func() {
		t.progress.Report(t.work, t.progress.Start+float64(phrases))
		t.level = true
	})
}

// startOver forgets the method's gains, because it begins again from the given value.
func (t *task) startOver(from float64) {
	t.update(func() { t.progress = t.progress.Anew(t.work, from) })
}

// hurry ends any head start of the other side.
func (t *task) hurry() { t.update(func() { t.isHurried = true }) }

// isSuperseded reports whether another method gives more precise shares.
func (t *task) isSuperseded() (is bool) {
	t.update(func() { is = t.cores.sides[t.side].supersedes(t) })
	return is
}

// timeFor estimates how long the method needs to get so much time on cores, once both sides have half of them. It
// assumes at least half of its side, since a small part may become large at any moment.
func (t *task) timeFor(busy time.Duration) time.Duration {
	return time.Duration(float64(busy) / (max(t.part, 0.5) * float64(t.cores.scheduler.Cores()) / 2))
}

// turn counts a turn in the statistics, and times it until end is called.
func (t *task) turn(name string) (end func()) { return t.cores.book.Turn(name, t.Busy) }

func (t *task) credit(name string, gain stats.Gain) { t.cores.book.Credit(name, gain) }
