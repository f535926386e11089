package portfolio

import (
	"slices"
	"sync"
	"time"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/internal/search/tune"
)

// The methods for the lower bound form one side, and those for parsings the other. Each side gets half of the cores,
// since dividing them by the sides' gains did worse. The package share then divides a side's half among its methods.
// There are two exceptions. At first the parsings have a head start, since their gains show soonest. And a side tires,
// and gets less, when its bound has not moved for long, since that bound may already be the optimum.

const (
	// The head start lasts about as long as a first propagation. A longer one would keep the lower bound waiting.
	headStartPerPhrase = 20 * time.Microsecond
	longestHeadStart   = 2 * time.Second
	// A text of fewer phrases gets no head start. It is soon near a proof, which needs both sides.
	leastPhrasesForHeadStart = 10_000
	// A side that has long been tired has this weight, where a fresh one has 1.
	leastVigour = 1.0 / 8

	workPerPhraseOfFirstMove = 100_000
)

// sideName tells which of the two bounds a method works on.
type sideName int

const (
	lowerSide sideName = iota
	upperSide
)

// method describes one way to raise the lower bound or to find smaller parsings.
type method struct {
	name     string // It names the method in the statistics.
	side     sideName
	parallel bool // The method can use more than one core.
	late     bool // The method starts after the others, in case they finish at once.
	// A new method is on trial, and counts as hope times the best one; see share.Record. The function trial returns the
	// most work that this may last. If it is nil, the trial lasts until the method's first report.
	hope  float64
	trial func() float64
	// ready reports whether the method can begin; nil means at once. It is called often, and must be quick.
	ready func() bool
	run   func(*task)
}

// side holds the state of one side. Its work is the sum over its tasks.
type side struct {
	tasks     []*task
	deserted  bool // All of its tasks have ended.
	bound     int
	work      float64
	moved     float64 // This was its work when the bound last moved. At first it is an estimate for the first move.
	fruitless float64 // This is the work of the turns that have ended since then.
}

// vigour returns the side's weight. It falls once the side has worked in vain for several times as long as it took to
// reach its bound.
func (s *side) vigour() float64 {
	return max(leastVigour, min(1, tune.Patience*s.moved/(s.moved+s.fruitless)))
}

// cores starts each method when it is ready, and sets its part of the cores. It is safe for concurrent use.
type cores struct {
	scheduler *schedule.Scheduler
	board     *board.Board
	book      *stats.Book

	starting sync.Mutex
	waiting  []method

	mutex sync.Mutex
	sides [2]side
	// The head start lasts until propagation has given a parsing, and on several cores at least until headStartUntil.
	headStart      bool
	propagated     bool
	headStartUntil time.Time
}

func newCores(scheduler *schedule.Scheduler, b *board.Board, book *stats.Book) *cores {
	c := &cores{scheduler: scheduler, board: b, book: book}
	for i := range c.sides {
		c.sides[i].moved = workPerPhraseOfFirstMove * float64(b.Greedy)
	}
	c.headStart = tune.HeadStart && b.Greedy >= leastPhrasesForHeadStart
	if scheduler.Cores() > 1 {
		c.headStartUntil = time.Now().Add(min(time.Duration(b.Greedy)*headStartPerPhrase, longestHeadStart))
	}
	return c
}

// run starts the methods, and returns when all have ended.
func (c *cores) run(methods []method) {
	c.waiting = methods
	c.startReady()
	c.scheduler.Run()
}

func (c *cores) startReady() {
	c.starting.Lock()
	defer c.starting.Unlock()
	c.waiting = slices.DeleteFunc(c.waiting, func(m method) bool {
		if m.ready != nil && !m.ready() {
			return false
		}
		c.scheduler.Add(schedule.Worker{Late: m.late, Run: func(scheduled *schedule.Task) {
			t := c.join(m, scheduled)
			defer c.leave(t)
			m.run(t)
		}})
		return true
	})
}

func (c *cores) join(m method, scheduled *schedule.Task) *task {
	t := newTask(c, m, scheduled)
	c.mutex.Lock()
	c.sides[m.side].tasks = append(c.sides[m.side].tasks, t)
	c.mutex.Unlock()
	t.weigh()
	return t
}

func (c *cores) leave(t *task) {
	c.mutex.Lock()
	own := &c.sides[t.side]
	own.tasks = slices.DeleteFunc(own.tasks, func(other *task) bool { return other == t })
	own.deserted = len(own.tasks) == 0
	c.mutex.Unlock()
	c.startReady()
}

// workOn returns the work that a side has done so far.
func (c *cores) workOn(name sideName) float64 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.sides[name].work
}

func (c *cores) isTired(name sideName) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.sides[name].vigour() < 1
}

// isDeserted reports whether every method of a side that has begun has also ended.
func (c *cores) isDeserted(name sideName) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.sides[name].deserted
}

// notePropagated records that propagation has given a parsing, which is what the head start is for.
func (c *cores) notePropagated() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.propagated = true
}

// endHeadStart ends the head start early, when the lower bound cannot wait.
func (c *cores) endHeadStart() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.headStart = false
}

// partOfSide returns a side's part of the cores. This and all functions below need the mutex.
func (c *cores) partOfSide(name sideName) float64 {
	weights := [2]float64{c.sides[lowerSide].vigour(), c.sides[upperSide].vigour()}
	if c.headStart && (!c.propagated || time.Now().Before(c.headStartUntil)) {
		weights = [2]float64{tune.BoundAtFirst, 1 - tune.BoundAtFirst}
	}
	return weights[name] / (weights[lowerSide] + weights[upperSide])
}

// account records a task's work so far, and notices whether the bound of its side has moved.
func (c *cores) account(t *task, work float64, standing board.Standing) {
	own := &c.sides[t.side]
	own.work += work - t.work
	t.work = work
	bound := [...]int{lowerSide: standing.Lower.Value, upperSide: len(standing.Phrases)}[t.side]
	if bound != own.bound {
		own.bound = bound
		own.moved = max(own.moved, own.work)
		own.fruitless = 0
		for _, other := range own.tasks {
			other.reported = other.work
		}
	}
}

// parts returns each task's part of the side.
func (s *side) parts(name sideName) []float64 {
	records := make([]share.Record, len(s.tasks))
	for i, t := range s.tasks {
		behind := t.excess
		if name == lowerSide && !t.level {
			behind = max(0, float64(s.bound)-t.progress.Reached())
		}
		records[i] = t.progress.Record(t.work, behind)
	}
	return share.Parts(records)
}

// coresFor divides a number of cores by those parts. What a task cannot use goes to the others of its side.
func (s *side) coresFor(parts []float64, count float64) []float64 {
	cores := make([]float64, len(parts))
	rest := 1.0
	for i, t := range s.tasks {
		if parts[i]*count > float64(t.Size()) {
			cores[i] = float64(t.Size())
			rest -= parts[i]
		}
	}
	for _, taken := range cores {
		count -= taken
	}
	for i := range cores {
		if cores[i] == 0 {
			cores[i] = count * parts[i] / rest
		}
	}
	return cores
}
