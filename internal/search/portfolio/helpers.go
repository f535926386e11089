package portfolio

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/runners"
)

// Installed solvers seldom beat the guided built-in one. So where one must borrow a core, it has it only for so long.
const helperTime = 10 * time.Second

// helpers gives each installed solver one turn, while the bounds are close.
type helpers struct {
	*solvers
	installed func() []runners.Solver
	called    atomic.Int32
}

// helperMethods returns one that borrows a core, and one without a time limit for each spare core.
func (s *solvers) helperMethods(find func() []runners.Solver, spareCores int) []method {
	s.MemoryPerSolver = s.SolverMemory(2 + spareCores) // This process needs a part too.
	h := &helpers{solvers: s, installed: sync.OnceValue(func() []runners.Solver {
		return slices.DeleteFunc(slices.Clone(find()), func(s runners.Solver) bool { return s == nil })
	})}
	return append(slices.Repeat([]method{h.method(2*mostGranted, 0)}, spareCores),
		h.method(float64(helperTime), helperTime))
}

func (h *helpers) method(startUp float64, limit time.Duration) method {
	return method{
		side: lowerSide, keepsCore: true, run: func(*task) bool { return h.callNext(limit) },
		needs: func() (share.Needs, int64) {
			return share.Needs{Inputs: share.Formula, StartUp: startUp, WidestGap: narrowGap}, 0
		},
	}
}

// callNext takes a time limit, or 0 for none. It reports whether a solver is left.
func (h *helpers) callNext(limit time.Duration) bool {
	next := int(h.called.Add(1)) - 1
	if next >= len(h.installed()) {
		return false
	}
	turn := h.ctx
	if limit > 0 {
		var cancel context.CancelFunc
		turn, cancel = context.WithTimeout(turn, limit)
		defer cancel()
	}
	h.RunSolver(turn, h.installed()[next], h.advice.formula.Load())
	return next+1 < len(h.installed())
}
