// Package judge examines what a solver has said, and posts to a board what may be believed of it.
package judge

import (
	"context"
	"errors"
	"math"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/branch"
	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/wcnf"
)

// These limit the search for a parsing that refutes a solver's optimum. Every proof by a solver waits for that search,
// so it is only long enough to catch a careless claim.
const (
	doubtingTries  = 50_000
	doubtingSweeps = 12
)

// Judge examines the answers of one solver.
type Judge struct {
	Board  *board.Board
	Solver string
}

// Answer posts what a solver's answer shows, or returns the solver's fault. It returns the model's ends if they are a
// parsing. If partial is set, the formula may lack source clauses, so an illegal model is no fault.
func (j Judge) Answer(
	ctx context.Context, formula wcnf.Formula, partial bool, answer wcnf.Answer,
) (legal []int32, fault error) {
	b := j.Board
	ends, err := compact.Examine(b.Index, formula, answer)
	switch {
	case err == nil:
		legal = ends
		b.OfferModel(ends, j.Solver)
	case partial && errors.Is(err, compact.ErrNoParsing):
		b.OfferModel(growing.Repair(b.Index, ends), j.Solver)
	default:
		return nil, err
	}
	if answer.Claim == wcnf.Optimum {
		j.believe(ctx, len(ends), false)
	} else {
		j.Progress(ctx, answer)
	}
	return legal, nil
}

// Progress posts the lower bound that a solver reached without finishing.
func (j Judge) Progress(ctx context.Context, answer wcnf.Answer) {
	j.believe(ctx, int(min(uint64(answer.LowerBound), math.MaxInt32)), true)
}

func (j Judge) believe(ctx context.Context, bound int, interim bool) {
	j.doubt(ctx, bound)
	j.Board.Claim(bound, j.Solver, interim)
}

// doubt looks briefly for a parsing that refutes a bound which would end the search. That
// catches a solver that calls its first model optimal.
func (j Judge) doubt(ctx context.Context, bound int) {
	b := j.Board
	ends := b.BestEnds()
	if bound != len(ends) || bound <= b.Index.Floor() {
		return
	}
	lower, smaller := branch.Search(b.Index, bound, doubtingTries)
	if smaller != nil {
		b.Offer(smaller, board.ByBranching)
	}
	if smaller != nil || lower == bound {
		return
	}
	working := func(int) bool { return ctx.Err() == nil }
	annealer := improve.NewAnnealer(b.Index, positions.NearParsing(b.Index, ends, nil, working), 0, working)
	b.Offer(annealer.Improve(ends, improve.Cooling{Sweeps: doubtingSweeps, Hot: 0.1, Cold: 0.05}), board.ByAnnealing)
}
