package portfolio

import (
	"context"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

const (
	// No solver finishes a larger formula, and it would crowd out the bounds, unless the text is
	// so repetitive that there are few cores to find.
	mostLiterals           = 6_000_000
	fewPhrases             = 200
	mostLiteralsIfFewCores = 50_000_000
	leastLiteralsPerSymbol = 8 // in practice; saves counting a hopeless formula

	// The work after which the guided solver restarts with a half more. The easy cores take about a third.
	leastFirstAttempt, firstAttemptPerSymbol = 5_000_000_000, 500_000
)

func (f *portfolio) literalLimit() int64 {
	allowed := min(f.MaxLiterals, f.memory.solver/bytesPerLiteral)
	if f.board.Greedy <= fewPhrases {
		return min(allowed, mostLiteralsIfFewCores)
	}
	return min(allowed, mostLiterals)
}

func (f *portfolio) mayHaveFormula() bool {
	return int64(f.board.Index.N)*leastLiteralsPerSymbol <= f.literalLimit()
}

func (f *portfolio) smallFormula(ctx context.Context) (*compact.Relaxation, error) {
	if !f.mayHaveFormula() {
		return nil, wcnf.ErrTooLarge
	}
	return compact.Relax(ctx, f.board.Index, denseLevels, f.literalLimit())
}

func (f *portfolio) preciseGuide() *guide {
	if latest := f.guide.Load(); latest != nil && latest.steps >= guidingSteps {
		return latest
	}
	return nil
}

// solver runs the built-in solver: unguided until there is a guide, and then in ever longer
// attempts, since its time varies widely with the seed.
func (f *portfolio) solver(ctx context.Context, seed uint64) func(*schedule.Task) {
	return func(t *schedule.Task) {
		formula, err := f.formula()
		for budget, finished := max(leastFirstAttempt, firstAttemptPerSymbol*int64(f.board.Index.N)), err != nil; !finished && ctx.Err() == nil; seed++ {
			latest, left := f.preciseGuide(), budget
			limited := latest != nil || f.board.Greedy <= fewPhrases // few cores need no guide
			if limited {
				budget += budget / 2
			}
			finished = f.attempt(ctx, formula, latest, seed, func(work int) bool {
				t.SetWeight(f.solverWeight())
				left -= int64(work)
				return t.Pace(work) && (limited && left > 0 || !limited && f.preciseGuide() == nil)
			})
		}
	}
}

func (f *portfolio) solverWeight() int {
	if f.guide.Load() != nil && f.board.Gap() > 2*narrowGap {
		return 1
	}
	return schedule.FullWeight
}

// blend estimates how likely an optimal parsing has an end at each position. Shares know what is
// cheap and parsings what is legal, and the two together choose far better cores than either.
func (f *portfolio) blend(from *guide) []float32 {
	var parsings [][]int32
	if latest := f.found.Load(); latest != nil {
		parsings = *latest
	}
	likely, ofShares := make([]float32, f.board.Index.N+1), float32(1)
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

// attempt reports whether the solver finished. The guide may be nil.
func (f *portfolio) attempt(ctx context.Context, formula *compact.Relaxation, from *guide, seed uint64, pace func(int) bool) bool {
	b, x := f.board, f.board.Index
	ceiling := uint64(x.N) // no bound above it is the text's
	options, support := maxsat.Options{Seed: seed, Pace: pace}, certify.Support{By: runners.BuiltinName}
	if from != nil {
		if options.Guide = f.blend(from); from.forbidden != nil {
			formula, ceiling, support.Prices = formula.Without(from.forbidden), uint64(from.beats), from.prices
		}
	}
	options.OnLowerBound = func(bound uint64) {
		support.Bound = int(min(bound, ceiling))
		b.Claim(board.Bound{Value: support.Bound, By: runners.BuiltinName})
	}
	options.OnModel = func(model []bool, cost uint64) {
		if cost < uint64(len(b.BestEnds())) {
			b.Offer(x.Repair(compact.Ends(model, x.N)), runners.BuiltinName)
		}
	}
	if f.Certificate != nil {
		support.Proof = veripb.New(f.Certificate.Dir)
		options.Proof = support.Proof
		options.OnProof = func(snapshot func() *veripb.Proof) { // so that a kill loses little
			if f.Certificate.WouldTake(support.Bound) {
				soFar := support
				soFar.Proof = snapshot()
				f.Certificate.Offer(soFar)
			}
		}
		defer func() { f.Certificate.Offer(support) }()
	}
	_, status, _ := maxsat.Run(ctx, formula, options) // it fails only by being stopped, with no bound
	if status == maxsat.Unsatisfiable && from != nil && from.forbidden != nil {
		options.OnLowerBound(ceiling)
	}
	return status != maxsat.Stopped
}
