package portfolio

import (
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/tune"
)

const (
	// After these numbers of steps, the shares count as rough, steady and precise.
	roughSteps   = 48
	steadySteps  = 192
	preciseSteps = 512

	// These are the names in the statistics.
	bySteps       = "steps"
	byEvaluations = "evaluations"
)

// priceMethods returns the steps and the linear program, which share the given memory.
func (s *search) priceMethods(shared *advice, memory int64) []method {
	steps := &steps{board: s.Board, advice: shared, memory: memory, resumed: s.Resumed}
	parallel := s.Board.Greedy >= 2*paths.SectionPhrases
	methods := []method{{
		name: bySteps, side: lowerSide, parallel: parallel, late: true, gives: precise,
		needs: s.catchingUp(tune.Program), run: steps.run,
	}}
	if tune.Program {
		methods = append(methods, s.programMethod(shared, memory))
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

	hasCeded  bool // Most of the memory has been left to a method that supersedes this one.
	nextGuide int  // The next guide is due after this many steps.
}

func (s *steps) run(t *task) (again bool) {
	s.task = t
	s.timer = newTimer(t)
	t.startOver(float64(s.board.Index.Floor()))
	s.relaxation = lagrange.New(s.board.Index, lagrange.Resources{Team: t, Memory: s.memory})
	if s.resumed != nil && !s.relaxation.Resume(s.resumed, s.board.BestEnds()) || !s.seed() {
		return false
	}
	s.nextGuide = s.relaxation.Steps() + roughSteps
	for !s.timer.isOver() {
		hurried, going := s.ascend()
		if !going || (hurried || s.relaxation.IsEvaluationDue() && !s.timer.evaluatesSoon()) && !s.evaluate() {
			return false
		}
		s.publishIfDue()
	}
	return false
}

func (s *steps) seed() bool {
	defer s.task.turn("seeding")()
	return s.relaxation.Seed()
}

func (s *steps) ascend() (hurried, going bool) {
	defer s.task.turn(bySteps)()
	s.relaxation.SetDoubt(doubtOf(s.board))
	if !s.hasCeded && s.task.isSuperseded() {
		s.relaxation.SetMemory(s.memory - ceded(s.memory, s.advice.handOver.Load()))
		s.hasCeded = true
	}
	return s.timer.ascend(s.relaxation)
}

// doubtOf returns the gap as a part of the phrases.
func doubtOf(b *board.Board) float64 { return float64(b.Gap()) / float64(len(b.BestEnds())) }

// ceded is how much of some memory is left for a method that starts from prices. Their own method keeps what it holds,
// and a quarter of the rest.
func ceded(memory int64, from *handOver) int64 { return (memory - from.bytes) * 3 / 4 }

// evaluate returns false if it was stopped.
func (s *steps) evaluate() bool {
	defer s.task.turn(byEvaluations)()
	latest := s.timer.evaluate(s.relaxation)
	if latest == nil {
		return false
	}
	postPrices(s.task, byEvaluations, s.board, latest.Proven, !s.hasCeded,
		func() *check.Prices { return latest.Prices })
	s.task.report(latest.Exact(), 0)
	s.advice.handOver.Store(&handOver{
		prices: latest.Prices, bound: latest.Exact(), items: latest.Items, skipped: latest.Skipped,
		isRipe: s.relaxation.Steps() >= tune.LeastSteps && !s.task.isClosing, bytes: s.relaxation.Bytes(),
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
