package strategy

import (
	"context"
	"time"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/maxsat"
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

	guidingSteps = 512           // after which shares are precise enough to guide the solver
	firstAttempt = 5_000_000_000 // work before the guided solver restarts with twice as much
	guidePoll    = 50 * time.Millisecond
)

func (f *portfolio) literalLimit() int64 {
	if f.board.Greedy <= fewPhrases {
		return min(f.MaxLiterals, mostLiteralsIfFewCores)
	}
	return min(f.MaxLiterals, mostLiterals)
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
	if latest := f.guide.Load(); latest != nil && latest.Steps() >= guidingSteps {
		return latest
	}
	return nil
}

// close runs the built-in solver: unguided until there is a guide, and then in ever longer
// attempts, since its time varies widely with the seed.
func (f *portfolio) close(ctx context.Context, t *task, seed uint64) {
	formula, err := f.formula()
	if err != nil {
		return
	}
	for budget := int64(firstAttempt); ctx.Err() == nil; seed++ {
		latest, left := f.preciseGuide(), budget
		goOn := func(int) bool { return f.preciseGuide() == nil }
		if latest != nil || f.board.Greedy <= fewPhrases { // few cores need no guide
			budget *= 2
			goOn = func(work int) bool {
				left -= int64(work)
				return left > 0
			}
		}
		if f.attempt(ctx, formula, latest, seed, func(work int) bool {
			if t.weight = fullWeight; f.guide.Load() != nil && f.board.gap() > 2*narrowGap {
				t.weight = leastWeight
			}
			return t.pace(work) && goOn(work)
		}) {
			return
		}
	}
}

// attempt reports whether the solver finished. The guide may be nil.
func (f *portfolio) attempt(ctx context.Context, formula *compact.Relaxation, from *guide, seed uint64, pace func(int) bool) bool {
	b, x := f.board, f.board.Index
	ceiling := uint64(x.N) // no bound above it is the text's
	options := maxsat.Options{Seed: seed, Pace: pace}
	if from != nil {
		// Soft clause i is that of the end at i; a phrase always starts at 0.
		options.Guide = make([]float32, x.N+1)
		options.Guide[0] = 1
		for _, share := range from.Shares() {
			options.Guide[share.Position] = share.Value
		}
		if from.forbidden != nil {
			formula, ceiling = formula.Without(from.forbidden), uint64(from.beats)
		}
	}
	options.OnLowerBound = func(bound uint64) { b.Claim(Bound{Value: int(min(bound, ceiling)), By: runners.BuiltinName}) }
	options.OnModel = func(model []bool, cost uint64) {
		if cost < uint64(len(b.bestEnds())) {
			b.Offer(x.Repair(compact.Ends(model, x.N)), runners.BuiltinName)
		}
	}
	_, status, _ := maxsat.Run(ctx, formula, options)
	if status == maxsat.Unsatisfiable && from != nil && from.forbidden != nil {
		options.OnLowerBound(ceiling)
	}
	return status != maxsat.Stopped
}
