package portfolio

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/runners"
)

const (
	// Installed solvers seldom beat the guided built-in one. So where one must borrow a core, it joins late and
	// briefly.
	helperDelay             = 20 * time.Second
	helperTime              = 10 * time.Second
	helperDelayOnSpareCores = time.Second
)

// caller gives each installed solver one turn, while the bounds are close. The turn has no time limit on a spare core,
// and a short one on a borrowed core.
type caller struct {
	*solvers
	helpers            func() []runners.Solver
	called, spareCores int
}

func (s *solvers) callHelpers(find func() []runners.Solver, spareCores int) {
	s.search.memoryPerSolver = s.search.solverMemory(2 + spareCores) // This process needs a part too.
	c := &caller{solvers: s, helpers: sync.OnceValue(find), spareCores: spareCores}
	s.cores.scheduler.Repeat(c.delay(), c.callNext)
}

func (c *caller) delay() time.Duration {
	if c.called < c.spareCores {
		return helperDelayOnSpareCores
	}
	return helperDelay
}

// callNext returns the time until the next call, or 0 after the last.
func (c *caller) callNext() time.Duration {
	helpers := slices.DeleteFunc(slices.Clone(c.helpers()), func(s runners.Solver) bool { return s == nil })
	if c.called == len(helpers) {
		return 0
	}
	if c.isPromising() {
		helper := helpers[c.called]
		borrowsCore := c.called >= c.spareCores
		c.cores.scheduler.Add(schedule.Worker{Run: func(*schedule.Task) { c.runHelper(helper, borrowsCore) }})
		c.called++
	}
	return c.delay()
}

// isPromising reports whether the bounds are close. But while the formula on counts has the best bound, it is far ahead
// of any solver of the compact formula.
func (c *caller) isPromising() bool {
	b := c.search.board
	return c.formula.Load() != nil && b.Gap() <= narrowGap && b.Standing().Lower.By != certify.ByCounts
}

func (c *caller) runHelper(helper runners.Solver, borrowsCore bool) {
	turn := c.ctx
	if borrowsCore {
		var cancel context.CancelFunc
		turn, cancel = context.WithTimeout(turn, helperTime)
		defer cancel()
	}
	c.search.runSolver(turn, helper, c.formula.Load())
}
