package portfolio

import (
	"math"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/tune"
)

const (
	// The first evaluation waits for this many steps. Earlier prices seldom prove more than no prices do.
	firstEvaluationSteps = 8
	// The steps get at most this many times the work of the evaluations, or the posted bound would lag. Only
	// evaluations find the supplies that steps overlook, so the ratio falls as they find more. It reaches 1 when the
	// steps are misled, which is when they overlook this many supplies for each phrase.
	mostStepsPerEvaluation = 7
	misled                 = 0.12
	// Where steps see few of the supplies, their number may grow by only this factor between two evaluations. Such
	// steps are not misled at first, but soon will be.
	mostStepsGrowth = 3

	// After these numbers of steps, the shares count as rough, steady and precise.
	roughSteps   = 48
	steadySteps  = 192
	preciseSteps = 512

	// These are the names in the statistics.
	bySteps       = "steps"
	byEvaluations = "evaluations"
)

// priceMethods returns the steps and the linear program, which share the given memory.
func (s *Search) priceMethods(c *cores, shared *advice, memory int64) []method {
	steps := &steps{board: s.board, advice: shared, memory: memory, resumed: s.resumed}
	parallel := s.board.Greedy >= 2*paths.SectionPhrases
	methods := []method{{name: bySteps, side: lowerSide, parallel: parallel, late: true, hope: 1, run: steps.run}}
	if tune.Program {
		methods = append(methods, s.newProgram(c, shared, memory).method())
	}
	return methods
}

// steps is the method that lets subgradient steps and evaluations take turns.
type steps struct {
	board   *board.Board
	advice  *advice
	memory  int64
	resumed *check.Prices // It is nil unless the search was resumed.

	task       *task
	relaxation *lagrange.Relaxation
	timer      timer

	nextEvaluation  int64 // The next evaluation is due at this much work,
	lastSteps       int   // or after this many steps, unless that is 0.
	closing, shrunk bool  // See handOver for the first. The second tells that memory was ceded to the program.
	nextGuide       int   // The next guide is due after this many steps.
}

func (s *steps) run(t *task) {
	s.task = t
	s.timer = newTimer(t)
	t.startOver(float64(s.board.Index.Floor()))
	s.relaxation = lagrange.New(s.board.Index, lagrange.Resources{Team: t, Memory: s.memory})
	if s.resumed != nil && !s.relaxation.Resume(s.resumed, s.board.BestEnds()) || !s.seed() {
		return
	}
	s.nextGuide = s.relaxation.Steps() + roughSteps
	for !s.timer.isOver() {
		hurried, going := s.ascend()
		if !going || (hurried || s.evaluationDue()) && !s.evaluate() {
			return
		}
		s.publishIfDue()
	}
}

func (s *steps) seed() bool {
	defer s.task.turn("seeding")()
	return s.relaxation.Seed()
}

func (s *steps) ascend() (hurried, going bool) {
	defer s.task.turn(bySteps)()
	s.relaxation.SetDoubt(doubtOf(s.board))
	if s.advice.programRuns.Load() {
		s.makeWayForProgram()
	}
	return s.timer.ascend(s.relaxation)
}

// doubtOf returns the gap as a part of the phrases.
func doubtOf(b *board.Board) float64 { return float64(b.Gap()) / float64(len(b.BestEnds())) }

// makeWayForProgram leaves most of the memory to the linear program. It also makes the steps' gains count little,
// unless they are about to close the gap, since the program passes the same bounds on its way to the cuts.
func (s *steps) makeWayForProgram() {
	if !s.shrunk {
		s.relaxation.SetMemory(s.memory - memoryForProgram(s.memory, s.advice.handOver.Load()))
		s.shrunk = true
	}
	if s.closing {
		s.task.discount(0)
	} else {
		s.task.discount(1 - tune.StepsWorth)
	}
}

func (s *steps) evaluationDue() bool {
	steps := s.relaxation.Steps()
	earned := s.relaxation.Work() >= s.nextEvaluation || 0 < s.lastSteps && s.lastSteps <= steps
	return earned && steps >= firstEvaluationSteps && !s.timer.evaluatesSoon()
}

// evaluate returns false if it was stopped.
func (s *steps) evaluate() bool {
	defer s.task.turn(byEvaluations)()
	latest := s.timer.evaluate(s.relaxation)
	if latest == nil {
		return false
	}
	ratio := min(max(math.Sqrt(misled/latest.Unseen), 1), mostStepsPerEvaluation)
	s.nextEvaluation = s.relaxation.Work() + int64(ratio*float64(latest.Work))
	s.lastSteps = mostStepsGrowth * s.relaxation.Steps() * int(flat.Count(latest.Hidden > mostlyHidden))
	postPrices(s.task, byEvaluations, s.board, latest.Proven, !s.advice.programRuns.Load(),
		func() *check.Prices { return latest.Prices })
	s.task.report(latest.Exact(), 0)
	s.closing = latest.Exact()+tune.Closing*s.task.recentGain() > float64(len(s.board.BestEnds())-1)
	s.advice.handOver.Store(&handOver{
		prices: latest.Prices, bound: latest.Exact(), items: latest.Items, skipped: latest.Skipped,
		closing: s.closing, bytes: s.relaxation.Bytes(),
	})
	return true
}

// postPrices posts prices that raise the bound. With a certificate it also posts those that a later run should resume
// from.
func postPrices(t *task, name string, b *board.Board, bound int, toResume bool, prices func() *check.Prices) {
	if bound > b.Standing().Lower.Value || b.Certifies() && toResume {
		t.credit(name, b.Post(certify.Priced(bound, prices())))
	}
}

// publishIfDue publishes the shares as a guide, at ever longer intervals.
func (s *steps) publishIfDue() {
	steps := s.relaxation.Steps()
	if steps < s.nextGuide {
		return
	}
	s.nextGuide = steps + steps/8
	latest := &guide{precision: rough, shares: s.relaxation.Shares()}
	switch {
	case steps >= preciseSteps:
		latest.precision = precise
	case steps >= steadySteps:
		latest.precision = steady
	}
	s.advice.publish(latest)
}
