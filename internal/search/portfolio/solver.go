package portfolio

import (
	"context"
	"sync/atomic"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/tune"
	"github.com/lzend/lzend/runners"
)

const (
	// No solver finishes a larger formula, and it would crowd out the bounds.
	mostLiterals           = 6_000_000
	leastLiteralsPerSymbol = 8 // Real formulas have at least so many, so a hopeless one need not be counted.
	// On a text of up to this many phrases the solver is often ahead of the prices. On others it waits for the bounds
	// to be close.
	solverPhrases = 2500
	// To bound their memory, the further solvers together may work on at most this many symbols.
	mostSymbolsOfMoreSolvers = 60_000

	workPerEncodedSymbol = 1500
	workPerLoadedSymbol  = 5000
	// The solver starts at once only if loading its formula takes at most this much work, and no more than the prices
	// need to move the bound for the first time.
	workOfQuickLoading = 60_000_000
)

// solvers holds what all runs of the built-in solver have in common.
type solvers struct {
	search *Search
	ctx    context.Context
	cores  *cores
	advice *advice
	stock  *stock
	memory int64

	formula atomic.Pointer[compact.Formula] // It is nil until the first solver has made it.
}

func (s *solvers) literalLimit() int64 {
	return min(s.search.MaxLiterals, s.memory/bytesPerLiteral, mostLiterals)
}

// methods returns the first solver, a second for when the lower bound has long stood still, and more for spare cores.
// The further ones differ only by their seeds, and wait for a guide.
func (s *solvers) methods(spareCores int) []method {
	length := int(s.search.board.Index.N)
	if !tune.Solver || int64(length)*leastLiteralsPerSymbol > s.literalLimit() {
		return nil
	}
	methods := []method{s.method(0, s.paysForLoading)}
	if s.search.Jobs == 1 {
		return methods
	}
	for number := 1; number <= min(1+spareCores, mostSymbolsOfMoreSolvers/length); number++ {
		methods = append(methods, s.method(number, func() bool {
			hasCore := number <= spareCores || s.cores.isTired(lowerSide)
			return hasCore && s.hasRoom(number) && s.advice.guide.Load().atLeast(precise)
		}))
	}
	return methods
}

func (s *solvers) method(number int, ready func() bool) method {
	one := &solver{solvers: s, seed: s.search.solverSeed(number)}
	return method{
		name: runners.BuiltinName, side: lowerSide, ready: ready, run: one.run, hope: tune.SolverHope,
		trial: s.trialWork,
	}
}

func (s *solvers) loadingWork() float64 { return workPerLoadedSymbol * float64(s.search.board.Index.N) }

// trialWork returns enough work to load the formula and to find the first cores.
func (s *solvers) trialWork() float64 { return 2 * s.loadingWork() }

// paysForLoading reports whether the first solver should start. On a short text it does so at once, unless the search
// was resumed, where it would take a short run's time from the prices. Otherwise it waits until the lower bound has
// stood still near the parsing for longer than loading takes.
func (s *solvers) paysForLoading() bool {
	b := s.search.board
	resumes := s.search.resumed != nil && len(s.search.resumed.Ranges) > 0
	quick := min(workOfQuickLoading, workPerPhraseOfFirstMove*float64(b.Greedy))
	if b.Greedy <= solverPhrases && s.loadingWork() <= quick && !resumes {
		return true
	}
	return b.Gap() <= wideGap && s.cores.isTired(lowerSide) && s.cores.workOn(lowerSide) >= 2*s.trialWork()
}

// hasRoom reports whether there is memory for this solver's copy of the formula, beside those of the ones before it.
func (s *solvers) hasRoom(number int) bool {
	formula := s.formula.Load()
	return formula != nil && formula.Size().Literals*bytesPerLiteral*int64(number+1) <= s.memory
}

// solver is the method that runs the built-in solver. It runs without a guide until there is one, and then starts
// again.
type solver struct {
	*solvers
	seed uint64
	task *task
}

func (s *solver) run(t *task) {
	defer t.turn(runners.BuiltinName)()
	s.task = t
	formula := s.formula.Load()
	if formula == nil {
		x := s.search.board.Index
		var err error
		if formula, err = compact.New(s.ctx, x, denseLevels, s.literalLimit()); err != nil {
			return
		}
		s.formula.Store(formula)
		t.Pace(workPerEncodedSymbol * int(x.N))
	}
	isGuided := s.advice.guideIs(precise)
	if !isGuided() && s.attempt(formula, nil, func(work int) bool { return t.Pace(work) && !isGuided() }) {
		return
	}
	if s.ctx.Err() == nil && isGuided() { // Without a guide, it has given up for its proof's size.
		s.seed++
		s.attempt(formula, s.advise(s.advice.guide.Load()), t.Pace)
	}
}

func (s *solver) attempt(formula *compact.Formula, likely []float32, working func(int) bool) (finished bool) {
	s.task.startOver(0)
	return s.search.attempt(s.ctx, formula, attempt{
		likely: likely, seed: s.seed, working: working,
		onBound: func(bound int) { s.task.report(float64(bound), 0) },
	})
}

// advise blends the shares, which show what is cheap, with recent parsings, which show what is legal. Together they
// choose far better cores than either does alone.
func (s *solver) advise(from *guide) (likely []float32) {
	parsings := s.stock.recentParsings()
	likely = make([]float32, s.search.board.Index.N+1)
	ofShares := float32(1)
	for _, ends := range parsings {
		ofShares = 0.5
		for _, e := range ends {
			likely[e] += 0.5 / float32(len(parsings))
		}
	}
	for _, share := range from.shares {
		likely[share.Position] += ofShares * share.Value
	}
	likely[0] = 1 // A phrase always starts there.
	return likely
}
