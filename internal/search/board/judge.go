package board

import (
	"context"
	"errors"
	"math"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/branch"
	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/wcnf"
)

// The effort of the second opinion on a solver's optimum. Every proof by a solver waits for it, so it
// is only enough to catch a careless claim.
const (
	doubtingTries  = 50_000
	doubtingSweeps = 12
)

// Judge posts what a solver's answer to a formula shows, or returns the solver's fault. It returns
// the ends of the model if they are a parsing; with partial set, the formula may lack source clauses,
// and they need not be.
func (b *Board) Judge(ctx context.Context, solver string, formula wcnf.Formula, partial bool, answer wcnf.Answer) (legal []int32, fault error) {
	ends, err := compact.Examine(b.Index, formula, answer)
	switch {
	case err == nil:
		legal = ends
		b.OfferModel(ends, solver)
	case partial && errors.Is(err, compact.ErrNoParsing):
		b.OfferModel(b.Index.Repair(ends), solver)
	default:
		return nil, err
	}
	if answer.Claim == wcnf.Optimum {
		b.believe(ctx, Bound{Value: len(ends), By: solver})
	} else {
		b.BelieveProgress(ctx, solver, answer)
	}
	return legal, nil
}

// BelieveProgress posts the lower bound that a solver reached without finishing.
func (b *Board) BelieveProgress(ctx context.Context, solver string, answer wcnf.Answer) {
	b.believe(ctx, Bound{Value: int(min(uint64(answer.LowerBound), math.MaxInt32)), By: solver, Passing: true})
}

func (b *Board) believe(ctx context.Context, bound Bound) {
	b.doubt(ctx, bound.Value)
	b.Claim(bound)
}

// doubt looks briefly for a parsing that refutes a bound which would end the search. That
// catches a solver that calls its first model optimal.
func (b *Board) doubt(ctx context.Context, bound int) {
	ends := b.BestEnds()
	if bound != len(ends) || bound <= b.Index.Floor() {
		return
	}
	lower, smaller := branch.Search(b.Index, bound, doubtingTries)
	if smaller != nil {
		b.Offer(smaller, ByBranching)
	}
	if smaller != nil || lower == bound {
		return
	}
	annealer := improve.NewAnnealer(b.Index, improve.Candidates(b.Index, ends), 0, func(int) bool { return ctx.Err() == nil })
	b.Offer(annealer.Improve(ends, improve.Cooling{Sweeps: doubtingSweeps, Hot: 0.1, Cold: 0.05}), ByAnnealing)
}
