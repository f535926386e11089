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
	leastLiteralsPerSymbol = 8 // in practice; saves counting a hopeless formula
	// Up to so many phrases the solver is often ahead of the prices. Beyond, it waits for the gap to be narrow.
	solverPhrases = 2500
	// mostSymbolsOfMoreSolvers is for their texts together, and bounds their memory.
	mostSymbolsOfMoreSolvers = 60_000

	workPerEncodedSymbol = 1500
	workPerLoadedSymbol  = 5000
	// The solver starts at once if loading its formula takes no more work than this, nor than a first move of the
	// prices.
	workOfQuickLoading = 60_000_000
)

// solvers is what the methods that run the built-in solver have in common.
type solvers struct {
	search *Search
	ctx    context.Context
	cores  *cores
	advice *advice
	stock  *stock
	memory int64

	formula atomic.Pointer[compact.Formula] // nil until the first has made it
}

func (s *solvers) literalLimit() int64 {
	return min(s.search.MaxLiterals, s.memory/bytesPerLiteral, mostLiterals)
}

// methods are the first solver, one more for when the lower bound has long stood still, and some for spare cores.
// Further solvers only add luck, which an unguided start does not need.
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

// trialWork is enough to load the formula and to find the first cores.
func (s *solvers) trialWork() float64 { return 2 * s.loadingWork() }

// paysForLoading is true at once for a short text, unless the solver would take a short run from prices that were
// resumed. Otherwise the solver waits for the lower bound to stand still near the parsing, for longer than loading
// takes.
func (s *solvers) paysForLoading() bool {
	b := s.search.board
	resumes := s.search.resumed != nil && len(s.search.resumed.Ranges) > 0
	quick := min(workOfQuickLoading, workPerPhraseOfFirstMove*float64(b.Greedy))
	if b.Greedy <= solverPhrases && s.loadingWork() <= quick && !resumes {
		return true
	}
	return b.Gap() <= wideGap && s.cores.isTired(lowerSide) && s.cores.workOn(lowerSide) >= 2*s.trialWork()
}

// hasRoom leaves the solvers before this one their copies of the formula.
func (s *solvers) hasRoom(number int) bool {
	formula := s.formula.Load()
	return formula != nil && formula.Size().Literals*bytesPerLiteral*int64(number+1) <= s.memory
}

// solver is the method that runs the built-in solver: unguided until there is a guide, and then again with that.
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
	if s.ctx.Err() == nil {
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

// advise blends the shares, which know what is cheap, with recent parsings, which know what is legal.
// The two together choose far better cores than either.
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
	likely[0] = 1 // a phrase always starts there
	return likely
}
