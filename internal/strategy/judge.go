package strategy

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/internal/bounds"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

// The effort of the second opinion on a solver's optimum.
const (
	doubtingSteps  = 50_000
	doubtingSweeps = 12
)

// judge posts what a solver's run on a formula shows, or returns the solver's fault. With partial
// set, the formula may lack source clauses, and legal tells whether the model is a parsing.
func (b *Board) judge(ctx context.Context, solver string, formula wcnf.Formula, partial bool, run runners.Run) (legal bool, fault error) {
	if run.Claim == wcnf.Unsatisfiable {
		return false, decode.ErrUnsatisfiable
	}
	cost, err := run.Check(formula)
	switch {
	case errors.Is(err, wcnf.ErrNoModel) && (run.Stopped || run.GaveUp):
		b.believeBound(ctx, passingBound(solver, run.Answer))
		return false, nil
	case err != nil && run.Advice != "":
		return false, fmt.Errorf("%w; %s", err, run.Advice)
	case err != nil:
		return false, err
	}
	ends := compact.Ends(run.Model, b.Index.N)
	if _, err := b.Index.Sources(ends); err == nil {
		legal = true
	} else if partial {
		ends = b.Index.Repair(ends)
	} else {
		return false, fmt.Errorf("printed a model that is not a parsing of the text: %w", err)
	}
	b.Believe(ctx, solver, run.Answer, int(cost), ends)
	return legal, nil
}

// Believe posts a parsing and the lower bound of a checked answer whose model has the given cost.
func (b *Board) Believe(ctx context.Context, solver string, answer wcnf.Answer, cost int, ends []int32) {
	b.Offer(ends, solver)
	if answer.Claim == wcnf.Optimum {
		b.believeBound(ctx, Bound{Value: cost, By: solver})
	} else {
		b.believeBound(ctx, passingBound(solver, answer))
	}
}

func passingBound(solver string, answer wcnf.Answer) Bound {
	return Bound{Value: int(min(uint64(answer.LowerBound), math.MaxInt32)), By: solver, Passing: true}
}

func (b *Board) believeBound(ctx context.Context, bound Bound) {
	b.doubt(ctx, bound.Value)
	b.Claim(bound)
}

// doubt looks briefly for a parsing that refutes a bound which would end the search. That
// catches a solver that calls its first model optimal.
func (b *Board) doubt(ctx context.Context, bound int) {
	ends := b.bestEnds()
	if bound != len(ends) || bound <= b.Index.Floor() {
		return
	}
	lower, smaller := bounds.Branch(b.Index, bound, doubtingSteps)
	if smaller != nil {
		b.Offer(smaller, ByBranching)
	}
	if smaller != nil || lower == bound {
		return
	}
	annealer := bounds.NewAnnealer(b.Index, bounds.Candidates(b.Index, ends), 0, func(int) bool { return ctx.Err() == nil })
	b.Offer(annealer.Improve(ends, bounds.Schedule{Sweeps: doubtingSweeps, Hot: 0.1, Cold: 0.05}), ByAnnealing)
}
