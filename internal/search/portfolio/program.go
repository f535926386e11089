package portfolio

import (
	"time"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/linear"
	"github.com/lzend/lzend/internal/search/tune"
)

// The linear program starts from the prices of the subgradient steps, which find most constraints and rough prices far
// more quickly. The program then makes the prices precise, and adds cuts. The steps go on beside it for as long as they
// gain something.

const (
	// The program's rounds cost more on a text of many phrases. So it waits for one step for every so many phrases.
	phrasesPerStep = 200
	// Rounds also cost more if a phrase has many windows and supplies. So it waits for some steps for each, up to a
	// limit.
	stepsPerItem      = 16
	mostStepsForItems = 1024
	// The program gains a few phrases in a thousand. If the gap is more than one phrase in this many, as on DNA, that
	// is not worth its memory.
	programGap = 64
	// Its first rounds gain nothing. On a text of this many phrases they take as long as the steps before them, and on
	// larger texts longer in proportion.
	quickProgramPhrases = 25_000
	// With more phrases than this, the first rounds would take minutes.
	mostProgramPhrases    = 250_000
	programBytesPerPhrase = 8000
	programBytesPerItem   = 300

	// After this many rounds the shares are good enough to be rounded, and the gains to be compared with other
	// methods'.
	exactRounds = 7

	// The first rounds search the whole text for ranges, at this much work for each symbol.
	workPerSearchedSymbol = 200

	byProgram = "program" // This is its name in the statistics.
)

// program is the method that solves the linear program.
type program struct {
	board  *board.Board
	cores  *cores
	advice *advice
	memory int64 // This includes the memory of the steps.
	seed   uint64

	resumed *handOver // It is nil unless the search was resumed.
	began   time.Time
	from    *handOver
}

func (s *Search) newProgram(c *cores, shared *advice, memory int64) *program {
	p := &program{board: s.board, cores: c, advice: shared, memory: memory, seed: s.Seed << 32, began: time.Now()}
	if prices := s.resumed; prices != nil {
		p.resumed = &handOver{
			prices: prices, bound: float64(s.board.Standing().Lower.Value),
			items: len(prices.Windows) + len(prices.Ranges),
		}
	}
	return p
}

func (p *program) method() method {
	return method{
		name: byProgram, side: lowerSide, parallel: true, ready: p.ready, run: p.run, hope: tune.ProgramHope,
		trial: func() float64 { return tune.ProgramTrial * max(p.cores.workOn(lowerSide), p.resumedWork()) },
	}
}

// resumedWork estimates the work that the steps of the earlier run took.
func (p *program) resumedWork() float64 {
	const workPerItem = 100_000
	if p.resumed == nil {
		return 0
	}
	return workPerItem * float64(p.resumed.items)
}

// memoryForProgram divides the memory that both share. The steps keep what they hold, and a quarter of the rest.
func memoryForProgram(both int64, from *handOver) int64 {
	if from != nil {
		both -= from.bytes
	}
	return both * 3 / 4
}

// ready reports whether the program should start, and chooses the prices to start from. It goes on at once from resumed
// prices that an earlier program has made.
func (p *program) ready() bool {
	p.from = p.resumed
	if p.from != nil && p.fits(p.from) && (len(p.from.prices.Cuts)+len(p.from.prices.Phrases) > 0 || p.pays(p.from)) {
		return true
	}
	p.from = p.advice.handOver.Load()
	return p.from != nil && p.fits(p.from) && p.pays(p.from) && p.hasTime()
}

func (p *program) fits(from *handOver) bool {
	phrases := int64(len(p.board.BestEnds()))
	need := phrases*programBytesPerPhrase + int64(from.items)*programBytesPerItem + linear.FixedBytes(p.board.Index)
	isSmall := phrases <= mostProgramPhrases && int64(from.items+from.skipped) <= phrases*linear.MostTermsPerPhrase/2
	return isSmall && need <= memoryForProgram(p.memory, from)
}

func (p *program) pays(from *handOver) bool {
	phrases := len(p.board.BestEnds())
	forItems := min(stepsPerItem*(from.items+from.skipped)/phrases, mostStepsForItems)
	due := int(from.prices.Steps) >= max(tune.LeastSteps, phrases/phrasesPerStep, forItems)
	due = due && p.cores.workOn(lowerSide)+p.resumedWork() >= workPerSearchedSymbol*float64(p.board.Index.N)
	return due && !from.closing && p.board.Gap() <= max(wideGap, phrases/programGap)
}

func (p *program) hasTime() bool {
	times := max(1, float64(len(p.board.BestEnds()))/quickProgramPhrases)
	return p.cores.scheduler.Fits(times, time.Since(p.began))
}

func (p *program) run(t *task) {
	p.advice.programRuns.Store(true)
	defer p.advice.programRuns.Store(false)
	p.cores.endHeadStart()
	memory := memoryForProgram(p.memory, p.from)
	for overtaken := true; overtaken; {
		overtaken = p.solve(t, memory)
	}
}

// solve returns true if the steps have overtaken the program, which should then start again from their prices.
func (p *program) solve(t *task, memory int64) (overtaken bool) {
	start := linear.Start{Prices: p.from.prices, Parsing: p.board.BestEnds(), Memory: memory, Seed: p.seed}
	endTurn := t.turn(byProgram)
	solved := linear.New(p.board.Index, start, t)
	endTurn()
	if solved == nil {
		return false
	}
	if solved.Rounds() < exactRounds && !p.makeRound(t, solved) {
		return false
	}
	t.startOver(solved.Cost().Exact())
	best := 0.0
	for going := true; going; going = p.makeRound(t, solved) {
		best = max(best, solved.Cost().Exact())
		latest := p.advice.handOver.Load()
		isBehind := latest != nil && latest.bound > max(best, p.from.bound)
		postPrices(t, byProgram, p.board, solved.Cost().Phrases(), !isBehind, func() *check.Prices {
			prices := solved.Prices()
			prices.Steps = p.from.prices.Steps
			return prices
		})
		if solved.Rounds() >= exactRounds {
			t.report(best, 0)
			p.advice.publish(&guide{precision: exact, shares: solved.Shares()})
		}
		if isBehind && latest.prices.Steps > 4*p.from.prices.Steps && p.fits(latest) {
			p.from = latest
			return true
		}
	}
	return false
}

func (p *program) makeRound(t *task, solved *linear.Program) (going bool) {
	defer t.turn(byProgram)()
	return solved.Strengthen() && solved.Solve(p.board.BestEnds())
}
