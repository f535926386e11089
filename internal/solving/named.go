package solving

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/judge"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

// RunNamed races the solvers. They run even if the bounds already meet, unless less than the optimum was asked for. It
// fails if all of them fail, unless it was stopped.
func (s *Search) RunNamed(ctx context.Context, solvers []runners.Solver) error {
	if s.content() {
		return nil
	}
	s.Board.Watch(s.report)
	ctx, release := s.withinMemory(ctx)
	defer release()
	formula, err := s.chosenFormula(ctx)
	if err != nil || ctx.Err() != nil {
		return unlessStopped(ctx, err)
	}
	s.MemoryPerSolver = s.SolverMemory(min(len(solvers), s.Jobs))
	var started atomic.Int32
	runners.Race(ctx, solvers, s.Jobs, func(ctx context.Context, solver runners.Solver) bool {
		started.Add(1)
		return s.RunSolver(ctx, solver, formula) && s.Settled()
	})
	if faults := s.Board.Faults(); len(faults) >= int(started.Load()) && ctx.Err() == nil {
		return errors.Join(faults...)
	}
	return nil
}

// RunSolver runs a solver, and runs it again on a tighter formula for as long as its optimum is not a parsing. It
// reports whether the solver was free of faults.
func (s *Search) RunSolver(ctx context.Context, solver runners.Solver, formula wcnf.Formula) bool {
	for {
		current, isCompact := formula.(*compact.Formula)
		partial := isCompact && !current.Whole()
		run, err := s.runOnce(ctx, solver, formula, partial)
		legal := false
		if err == nil {
			legal, err = s.examine(ctx, solver.Name(), formula, partial, run)
		}
		if run.OutOfMemory {
			s.RunOutOfMemory(fmt.Sprintf("%s was stopped at the memory limit of %s", solver.Name(),
				memory.Spell(s.MemoryPerSolver)))
		} else if run.GaveUp && !run.Stopped {
			s.Note(solver.Name() + " stopped at a limit of its own")
		}
		if err != nil {
			s.Board.Blame(solver.Name(), err)
		}
		if s.Board.HasBlamed(solver.Name()) {
			return false
		}
		if legal || run.Stopped || run.Claim != wcnf.Optimum || s.Settled() {
			return true
		}
		if formula, err = current.Tighten(ctx, run.Model, s.MaxLiterals); err != nil {
			if ctx.Err() == nil {
				s.Note(fmt.Sprintf("%s cannot go on: %v", solver.Name(), s.explainSize(err)))
			}
			return true
		}
	}
}

func (s *Search) runOnce(
	ctx context.Context, solver runners.Solver, formula wcnf.Formula, partial bool,
) (runners.Run, error) {
	defer s.Stats.Turn(solver.Name(), stats.WallClock)()
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	return solver.Solve(ctx, runners.Job{
		Formula: formula, Header: s.header(partial), Memory: s.MemoryPerSolver, Grace: s.Grace, Seed: s.Seed,
		Keep: string(s.Keep),
		OnLowerBound: func(bound int64) {
			standing := s.Board.Standing()
			// A progress line never closes the interval.
			believed := int(min(uint64(bound), uint64(len(standing.Phrases)-1)))
			s.Progress(max(standing.Lower.Value, believed), len(standing.Phrases), solver.Name())
			if s.AtMost != nil && believed > *s.AtMost || s.WithinGap(believed, len(standing.Phrases)) {
				stop(proc.ErrAbandoned)
			}
		},
	})
}

// examine reports whether the run's model is a parsing. A solver that was stopped is not at fault for having no model.
func (s *Search) examine(
	ctx context.Context, solver string, formula wcnf.Formula, partial bool, run runners.Run,
) (legal bool, fault error) {
	defer s.creditSince(s.Board.Standing(), solver)
	of := judge.Judge{Board: s.Board, Solver: solver}
	ends, err := of.Answer(ctx, formula, partial, run.Answer)
	switch {
	case errors.Is(err, wcnf.ErrNoModel) && (run.Stopped || run.GaveUp):
		of.Progress(ctx, run.Answer)
		return false, nil
	case errors.Is(err, wcnf.ErrNoModel) && run.Advice != "":
		return false, fmt.Errorf("%w; %s", err, run.Advice)
	}
	return ends != nil, err
}

func (s *Search) creditSince(before board.Standing, solver string) {
	s.Stats.Credit(solver, s.Board.Standing().GainSince(before))
}
