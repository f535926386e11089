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

// Dividing the cores. Each bound is a side, with half of them; dividing them by the sides' gains did worse. Within a
// side, the rule of the package share decides. The halves give way in two cases. At first the parsings have a head
// start, since their gains show soonest. And a side tires when its bound has not moved for long, as it may be optimal.

const (
	// The head start lasts about as long as a first propagation. A longer one would keep the lower bound waiting.
	headStartPerPhrase = 20 * time.Microsecond
	longestHeadStart   = 2 * time.Second
	// A text of fewer phrases is soon near a proof, which needs both sides.
	leastPhrasesForHeadStart = 10_000
	// leastVigour is the weight of a side that has long been tired, where a fresh one has 1.
	leastVigour = 1.0 / 8

	workPerPhraseOfFirstMove = 100_000
)

// sideName is one of the two bounds.
type sideName int

const (
	lowerSide sideName = iota
	upperSide
)

// method is a way to move a bound.
type method struct {
	name     string // in the statistics
	side     sideName
	parallel bool // it can use more than one core
	late     bool // it lets the others go first, in case they finish at once
	// hope is as in share.Record, and trial gives the work up to which that holds. If it is nil, any work is allowed.
	hope  float64
	trial func() float64
	// ready tells whether it can begin; nil means at once. It is asked often, and must be quick.
	ready func() bool
	run   func(*task)
}

// side is the state of one. Work is that of all its tasks, as schedule.Task counts it.
type side struct {
	tasks     []*task
	deserted  bool // its last task has ended
	bound     int
	work      float64
	moved     float64 // the work when the bound last moved, or as much as a first move may well take
	fruitless float64 // that of the turns which have ended since
}

// vigour falls once the side has worked some times as long as it took for its bound.
func (s *side) vigour() float64 {
	return max(leastVigour, min(1, tune.Patience*s.moved/(s.moved+s.fruitless)))
}

// cores starts methods when they are ready, and tells each its part. It is safe for concurrent use.
type cores struct {
	scheduler *schedule.Scheduler
	board     *board.Board
	book      *stats.Book

	starting sync.Mutex
	waiting  []method

	mutex sync.Mutex
	sides [2]side
	// The head start lasts until there is a parsing by propagation, and on several cores at least until this time.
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

// run returns when all methods have.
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

// workOn is that of a side so far.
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

// isDeserted tells whether all the methods of a side that have begun have also ended.
func (c *cores) isDeserted(name sideName) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.sides[name].deserted
}

// notePropagated tells that the head start has served its purpose.
func (c *cores) notePropagated() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.propagated = true
}

// endHeadStart is for when the lower bound cannot wait.
func (c *cores) endHeadStart() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.headStart = false
}

// partOfSide needs the mutex, as all below do.
func (c *cores) partOfSide(name sideName) float64 {
	weights := [2]float64{c.sides[lowerSide].vigour(), c.sides[upperSide].vigour()}
	if c.headStart && (!c.propagated || time.Now().Before(c.headStartUntil)) {
		weights = [2]float64{tune.BoundAtFirst, 1 - tune.BoundAtFirst}
	}
	return weights[name] / (weights[lowerSide] + weights[upperSide])
}

// account takes a task's work so far, and notices whether the bound of its side has moved.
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

// parts are those of its tasks.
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

// coresFor divides some by those parts. What a task cannot use goes to the others of its side.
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
