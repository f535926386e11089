package portfolio

import (
	"slices"
	"sync"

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
	// The head start lasts about as long as a first propagation, up to this much work for each core.
	longestHeadStart = 1_750_000_000
	// A side that has long been tired has this weight, where a fresh one has 1.
	leastVigour = 1.0 / 8
)

// sideName tells which of the two bounds a method works on.
type sideName int

const (
	lowerSide sideName = iota
	upperSide
)

// side holds the state of one side. Its work is the sum over its tasks.
type side struct {
	tasks     []*task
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

// cores starts each method when it is due, and sets its part of the cores. It is safe for concurrent use.
type cores struct {
	scheduler *schedule.Scheduler
	board     *board.Board
	advice    *advice
	book      *stats.Book
	granted   float64 // See share.Moment.

	starting sync.Mutex
	waiting  []applicant
	admitted [2]int // by side: those that have not yet ended

	mutex     sync.Mutex
	sides     [2]side
	headStart float64 // It lasts for so much work of the parsings, if that is above 0,
	hasParsed bool    // and until one of their methods has given a parsing.
}

func (s *search) newCores(scheduler *schedule.Scheduler, shared *advice) *cores {
	c := &cores{scheduler: scheduler, board: s.Board, advice: shared, book: s.Stats}
	for i := range c.sides {
		c.sides[i].moved = s.firstMove()
	}
	if s.Resumed != nil { // A short run must spend its time on going on from where the last one was.
		return c
	}
	c.granted = min(s.firstMove(), mostGranted)
	if tune.HeadStart { // A text of few phrases gets none. It is soon near a proof, which needs both sides.
		c.headStart = float64(scheduler.Cores()) * min((s.firstMove()-3*c.granted)/5, longestHeadStart)
	}
	return c
}

func (c *cores) join(t *task) {
	c.mutex.Lock()
	c.sides[t.side].tasks = append(c.sides[t.side].tasks, t)
	c.mutex.Unlock()
	t.weigh()
}

// leave returns the work that the task's side has done so far.
func (c *cores) leave(t *task) (sideWork float64) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	own := &c.sides[t.side]
	own.tasks = slices.DeleteFunc(own.tasks, func(other *task) bool { return other == t })
	return own.work
}

// isInHeadStart is false once a lower bound cannot wait. This and all functions below need the mutex.
func (c *cores) isInHeadStart() bool {
	return c.headStart > 0 && (c.sides[upperSide].work < c.headStart || !c.hasParsed) &&
		!slices.ContainsFunc(c.sides[lowerSide].tasks, func(t *task) bool { return t.isHurried })
}

// partOfSide returns a side's part of the cores.
func (c *cores) partOfSide(name sideName) float64 {
	weights := [2]float64{c.sides[lowerSide].vigour(), c.sides[upperSide].vigour()}
	if c.isInHeadStart() {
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

// supersedes reports whether a task gives shares, and another gives more precise ones and has not stalled.
func (s *side) supersedes(t *task) bool {
	return t.gives > 0 && slices.ContainsFunc(s.tasks, func(other *task) bool {
		if other.gives <= t.gives {
			return false
		}
		recent := other.progress.Record(other.work, 0)
		return recent.Hope > 0 || recent.Gain > tune.GrantedGain
	})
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
		records[i].Discount = t.discount
		if s.supersedes(t) && !t.isClosing {
			records[i].Discount = 1 - tune.SupersededWorth
		}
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
