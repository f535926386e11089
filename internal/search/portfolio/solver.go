package portfolio

import (
	"context"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/schedule"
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

func (f *portfolio) smallFormula(ctx context.Context) (*compact.Formula, error) {
	if !f.mayHaveFormula() {
		return nil, wcnf.ErrTooLarge
	}
	return compact.New(ctx, f.board.Index, denseLevels, f.literalLimit())
}

func (f *portfolio) preciseGuide() *guide {
	if latest := f.guide.Load(); latest != nil && latest.steps >= guidingSteps {
		return latest
	}
	return nil
}

// solver is the worker that runs the built-in solver: unguided until there is a guide, and then in
// ever longer attempts, since its time varies widely with the seed.
type solver struct {
	*portfolio
	ctx  context.Context
	seed uint64
	task *schedule.Task
	// An attempt ends when its work is spent, or, if it is waiting for a guide, when that comes.
	workLeft int64
	waiting  bool
}

func (f *portfolio) newSolver(ctx context.Context, number int) *solver {
	return &solver{portfolio: f, ctx: ctx, seed: f.solverSeed(number)}
}

func (s *solver) run(t *schedule.Task) {
	formula, err := s.formula()
	if err != nil {
		return
	}
	s.task = t
	budget := max(leastFirstAttempt, firstAttemptPerSymbol*int64(s.board.Index.N))
	for ; s.ctx.Err() == nil; s.seed++ {
		latest := s.preciseGuide()
		s.workLeft, s.waiting = budget, latest == nil && s.board.Greedy > fewPhrases // few cores need no guide
		if !s.waiting {
			budget += budget / 2
		}
		if s.attempt(s.ctx, formula, s.advise(latest), s.seed, s.pace) {
			return
		}
	}
}

func (s *solver) pace(work int) bool {
	s.task.SetWeight(s.solverWeight())
	s.workLeft -= int64(work)
	if !s.task.Pace(work) {
		return false
	}
	if s.waiting {
		return s.preciseGuide() == nil
	}
	return s.workLeft > 0
}

func (f *portfolio) solverWeight() int {
	if f.guide.Load() != nil && f.board.Gap() > wideGap {
		return 1
	}
	return schedule.FullWeight
}

// advise blends the shares, which know what is cheap, with recent parsings, which know what is legal.
// The two together choose far better cores than either. The guide may be nil.
func (f *portfolio) advise(from *guide) advice {
	if from == nil {
		return advice{}
	}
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
	return advice{likely, from.ruledOut}
}
