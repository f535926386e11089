package portfolio

import (
	"math"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/linear"
	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/search/tune"
)

// The linear program starts from the prices of the subgradient steps, which find most constraints and rough prices far
// more quickly. The program then makes the prices precise, and adds cuts. The steps go on beside it for as long as they
// gain something.

// byProgram is its name in the statistics.
const byProgram = "program"

// program is the method that solves the linear program.
type program struct {
	board  *board.Board
	advice *advice
	memory int64 // It shares this with the method that it takes its prices from.
	seed   uint64
	waited float64 // See share.Needs.
	from   *handOver
	runs   int
}

func (s *search) programMethod(shared *advice, memory int64) method {
	p := &program{board: s.Board, advice: shared, memory: memory, seed: s.Seed << 32}
	if s.Resumed != nil {
		p.waited = s.firstMove() * float64(s.Resumed.Steps) / float64(tune.LeastSteps) / 4
	}
	return method{
		name: byProgram, side: lowerSide, parallel: true, gives: exact, needs: p.needs, run: p.run,
		hope: tune.ProgramHope, trial: tune.ProgramTrial,
	}
}

// needs also chooses the prices to start from. Those that an earlier program has left need no start-up.
func (p *program) needs() (needs share.Needs, room int64) {
	needs.Inputs = share.RipePrices
	if p.from = p.advice.handOver.Load(); p.from == nil {
		return needs, 0
	}
	phrases := len(p.board.BestEnds())
	needs.StartUp, needs.Bytes = linear.Needs(p.board.Index, phrases, p.from.items, p.from.skipped)
	needs.Waited = p.waited
	needs.WidestGap = max(wideGap, phrases/tightGap)
	if len(p.from.prices.Cuts)+len(p.from.prices.Phrases) > 0 {
		needs = share.Needs{Bytes: needs.Bytes}
	}
	return needs, ceded(p.memory, p.from)
}

// run fails if it outgrows its memory, if far later prices have overtaken it, or if it is stuck where it had settled.
// Each run has twice the patience of the one before.
func (p *program) run(t *task) (again bool) {
	memory := ceded(p.memory, p.from)
	start := linear.Start{Prices: p.from.prices, Parsing: p.board.BestEnds(), Memory: memory, Seed: p.seed}
	endTurn := t.turn(byProgram)
	solved := linear.New(p.board.Index, start, t)
	endTurn()
	if solved == nil || solved.Rounds() < linear.SettlingRounds && !p.makeRound(t, solved) {
		return true
	}
	t.startOver(solved.Cost().Exact())
	best := 0.0
	settled := math.Inf(-1)
	p.runs++
	for going := true; going; going = p.makeRound(t, solved) {
		best = max(best, solved.Cost().Exact())
		latest := p.advice.handOver.Load()
		isBehind := latest.bound > max(best, p.from.bound)
		postPrices(t, byProgram, p.board, solved.Cost().Phrases(), !isBehind, func() *check.Prices {
			prices := solved.Prices()
			prices.Steps = p.from.prices.Steps
			return prices
		})
		if solved.Rounds() >= linear.SettlingRounds {
			t.report(best, 0)
			p.advice.publish(&guide{precision: exact, shares: solved.Shares()})
		}
		if solved.Rounds() == linear.SettlingRounds {
			settled = best
		}
		isStuck := best == settled && solved.Rounds() > 2*linear.SettlingRounds<<p.runs
		if isStuck || isBehind && latest.prices.Steps > 4*p.from.prices.Steps {
			break
		}
	}
	return true
}

func (p *program) makeRound(t *task, solved *linear.Program) (going bool) {
	defer t.turn(byProgram)()
	return solved.Strengthen() && solved.Solve(p.board.BestEnds())
}
