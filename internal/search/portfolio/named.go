package portfolio

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

// RunNamed races the solvers, even if the bounds meet, unless less than the optimum was asked for. It fails
// if every one of them does, unless it was stopped.
func (p *Plan) RunNamed(ctx context.Context, b *board.Board, solvers []runners.Solver) error {
	if p.contentWith(b.Standing()) {
		return nil
	}
	b.Watch(p.report)
	ctx, release := p.withinMemory(ctx)
	defer release()
	formula, err := p.formula(ctx, b)
	if err != nil || ctx.Err() != nil {
		return unlessStopped(ctx, err)
	}
	var started atomic.Int32
	runners.Race(ctx, solvers, p.Jobs, func(ctx context.Context, solver runners.Solver) bool {
		started.Add(1)
		return p.runSolver(ctx, b, solver, formula) && p.settledOn(b)
	})
	if faults := b.Faults(); len(faults) >= int(started.Load()) && ctx.Err() == nil {
		return errors.Join(faults...)
	}
	return nil
}

func (p *Plan) formula(ctx context.Context, b *board.Board) (wcnf.Formula, error) {
	if p.Encoding == encode.Paper {
		return encode.New(ctx, b.Text, encode.Options{Encoding: p.Encoding, Variant: b.Variant, MaxLiterals: p.MaxLiterals})
	}
	return p.relax(ctx, b)
}

func (p *Plan) explainSize(err error) error {
	if errors.Is(err, wcnf.ErrTooLarge) {
		return fmt.Errorf("%w: the compact formulation has more than the limit of %d literals; "+
			"name no solver, take a --prefix, or raise --max-literals", err, p.MaxLiterals)
	}
	return err
}

// runSolver runs a solver again on a tighter formula while its optimum is not a parsing. It
// reports whether the solver behaved.
func (p *Plan) runSolver(ctx context.Context, b *board.Board, solver runners.Solver, formula wcnf.Formula) bool {
	for {
		relaxation, isRelaxation := formula.(*compact.Relaxation)
		partial := isRelaxation && !relaxation.Whole()
		run, err := p.runOnce(ctx, b, solver, formula, partial)
		legal := false
		if err == nil {
			legal, err = judge(ctx, b, solver.Name(), formula, partial, run)
		}
		if run.OutOfMemory {
			p.runOutOfMemory(solver.Name() + " was stopped at the memory limit")
		} else if run.GaveUp && !run.Stopped {
			p.Note(solver.Name() + " stopped at a limit of its own")
		}
		if err != nil {
			b.Blame(solver.Name(), err)
		}
		if b.HasBlamed(solver.Name()) {
			return false
		}
		if legal || run.Stopped || run.Claim != wcnf.Optimum || p.settledOn(b) {
			return true
		}
		if formula, err = relaxation.Tighten(ctx, run.Model, p.MaxLiterals); err != nil {
			if ctx.Err() == nil {
				p.Note(fmt.Sprintf("%s cannot go on: %v", solver.Name(), p.explainSize(err)))
			}
			return true
		}
	}
}

func (p *Plan) runOnce(ctx context.Context, b *board.Board, solver runners.Solver, formula wcnf.Formula, partial bool) (runners.Run, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	return solver.Solve(ctx, runners.Job{
		Formula: formula, Header: p.header(b, partial), Memory: p.Memory.Bytes, Grace: p.Grace, Seed: p.Seed, Keep: string(p.Keep),
		OnLowerBound: func(bound int64) {
			s := b.Standing()
			believed := int(min(uint64(bound), uint64(len(s.Phrases)-1))) // see board.Bound
			p.Progress(max(s.Lower.Value, believed), len(s.Phrases), solver.Name())
			if p.AtMost != nil && believed > *p.AtMost || p.WithinGap(believed, len(s.Phrases)) {
				stop(proc.ErrAbandoned)
			}
		},
	})
}

// judge reports whether the run's model is a parsing. A solver that was stopped need have none.
func judge(ctx context.Context, b *board.Board, solver string, formula wcnf.Formula, partial bool, run runners.Run) (legal bool, fault error) {
	ends, err := b.Judge(ctx, solver, formula, partial, run.Answer)
	switch {
	case errors.Is(err, wcnf.ErrNoModel) && (run.Stopped || run.GaveUp):
		b.BelieveProgress(ctx, solver, run.Answer)
		return false, nil
	case errors.Is(err, wcnf.ErrNoModel) && run.Advice != "":
		return false, fmt.Errorf("%w; %s", err, run.Advice)
	}
	return ends != nil, err
}
