package portfolio

import (
	"math"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/improve"
)

// Rounding lets the solver choose among the ends on which the best parsing and the linear program disagree by more than
// a tolerance. The tolerance falls while the solver copes, and rises when it does not.

const (
	firstTolerance = 0.2
	leastTolerance = 0.005
	mostTolerance  = 0.5
	toleranceStep  = 1.25
	workPerRounded = 100_000 // A turn may take this much for each phrase.
	// The solver has coped if at most one end in this many lay in a part that it did not finish.
	unsolvedPart = 4
	// A turn was far too easy if it could have been made this many times within its budget.
	easyPart = 50
)

func runRounding(p *parser) {
	for tolerance := float32(firstTolerance); p.hasTime(); p.endTurn(0) {
		before := p.team.Work()
		switch outcome := p.round(tolerance); {
		case unsolvedPart*outcome.Unsolved > outcome.Free:
			tolerance = min(mostTolerance, tolerance*toleranceStep*toleranceStep)
		case easyPart*(p.team.Work()-before) < workPerRounded*int64(len(outcome.Ends)):
			tolerance = max(leastTolerance, tolerance/2)
		default:
			tolerance = max(leastTolerance, tolerance/toleranceStep)
		}
	}
}

func (p *parser) round(tolerance float32) improve.Outcome {
	defer p.task.turn(board.ByRounding)()
	best := p.stock.best()
	effort := improve.Effort{
		Budget: workPerRounded * len(best), LargestPart: math.MaxInt, Seed: p.seed, Pace: p.team.Pace,
	}
	outcome := improve.Round(p.board.Index, best, p.advice.guide.Load().shares, tolerance, effort)
	p.offer(outcome.Ends, board.ByRounding)
	p.stock.driftTo(outcome.Ends)
	return outcome
}
