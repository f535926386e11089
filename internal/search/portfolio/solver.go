package portfolio

import (
	"context"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/search/tune"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/runners"
)

const (
	// No solver finishes a larger formula, and it would crowd out the bounds.
	mostLiterals = 6_000_000
	// Encoding a text, loading its formula and finding the first cores take this many times as long as the loading
	// alone.
	loadingsPerStartUp = 4
)

// solvers holds what all runs of the built-in solver have in common.
type solvers struct {
	*search
	ctx    context.Context
	advice *advice
	stock  *stock
	memory int64
}

func (s *search) leastLiterals() int64 {
	return int64(s.Board.Index.N) * solving.LeastLiteralsPerSymbol
}

func (s *solvers) literalLimit() int64 {
	return min(s.MaxLiterals, s.memory/solving.BytesPerLiteral, mostLiterals)
}

func (s *solvers) loadingWork() int { return solving.WorkPerLoadedSymbol * int(s.Board.Index.N) }

// methods returns the first solver, one for each spare core, and one for when the lower bound has long stood still.
// The further ones differ only by their seeds, and wait for a guide.
func (s *solvers) methods(spareCores int) []method {
	if !tune.Solver || s.leastLiterals() > s.literalLimit() {
		return nil
	}
	methods := []method{s.method(0, 0)}
	for number := 1; number <= spareCores; number++ {
		methods = append(methods, s.method(number, share.Formula|share.PreciseShares))
	}
	if s.Jobs > 1 {
		methods = append(methods, s.method(len(methods), share.Formula|share.PreciseShares|share.StalledBound))
	}
	return methods
}

func (s *solvers) method(number int, inputs share.Inputs) method {
	one := &solver{solvers: s, seed: s.Seed + uint64(number)<<31}
	needs := func() (share.Needs, int64) {
		declared := share.Needs{
			Inputs: inputs, StartUp: loadingsPerStartUp * float64(s.loadingWork()), Occasion: share.StalledBound,
			WidestGap: wideGap,
		}
		if formula := s.advice.formula.Load(); formula != nil { // Each has a copy, and those before it have theirs.
			declared.Bytes = formula.Size().Literals * solving.BytesPerLiteral * int64(number+1)
		}
		return declared, s.memory
	}
	return method{
		name: runners.BuiltinName, side: lowerSide, needs: needs, run: one.run, hope: tune.SolverHope, trial: 0.5,
	}
}

// solver is the method that runs the built-in solver. It runs without a guide until there is one, and then starts
// again.
type solver struct {
	*solvers
	seed uint64
	task *task
}

func (s *solver) run(t *task) (again bool) {
	defer t.turn(runners.BuiltinName)()
	s.task = t
	formula := s.advice.formula.Load()
	if formula == nil {
		var err error
		if formula, err = compact.New(s.ctx, s.Board.Index, solving.DenseLevels, s.literalLimit()); err != nil {
			return false
		}
		s.advice.formula.Store(formula)
		t.Pace(s.loadingWork() / 3)
	}
	isGuided := func() bool { return s.advice.guide.Load().atLeast(precise) }
	if !isGuided() && s.attempt(formula, nil, func(work int) bool { return t.Pace(work) && !isGuided() }) {
		return false
	}
	if s.ctx.Err() == nil && isGuided() { // Without a guide, it has given up for its proof's size.
		s.seed++
		s.attempt(formula, s.advise(s.advice.guide.Load()), t.Pace)
	}
	return false
}

func (s *solver) attempt(formula *compact.Formula, likely []float32, working func(int) bool) (finished bool) {
	s.task.startOver(0)
	return s.Attempt(s.ctx, formula, solving.Attempt{
		Likely: likely, Seed: s.seed, Working: working,
		OnBound: func(bound int) { s.task.report(float64(bound), 0) },
	})
}

// advise blends the shares, which show what is cheap, with recent parsings, which show what is legal. Together they
// choose far better cores than either does alone.
func (s *solver) advise(from *guide) (likely []float32) {
	parsings := s.stock.recentParsings()
	likely = make([]float32, s.Board.Index.N+1)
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
