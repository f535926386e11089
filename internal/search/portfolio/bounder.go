package portfolio

import (
	"cmp"
	"math"
	"time"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/schedule"
)

const (
	firstGuideSteps = 48  // earlier shares say little; with later ones the solver keeps its full weight for longer
	guidingSteps    = 512 // after which shares are precise enough to guide the solver
	// After so many steps the bound has nearly stopped rising, and its weight in the schedule has halved.
	lateSteps = 4096
	// The bound has stalled when twice the steps have closed less than this part of the gap.
	stallingPart = 32
	// firstEvaluationSteps are made first; the prices before that give less than none do.
	firstEvaluationSteps = 16
	// Up to so many times as much work goes into steps as into evaluations; with more, the posted bound
	// would lag. Only evaluations find the supplies that steps lack, so the ratio falls as those get
	// more, and is 1 when steps are misled: when they lack so many for each phrase.
	mostStepsPerEvaluation, misled = 7, 0.3
	// A dive takes two more copies of the relaxation. So that a large one is not copied before
	// the steps are worth it, each step allows so many bytes.
	divingBytesPerStep = 256 << 10
)

// guide is what the bound tells the other workers. Nothing in it changes.
type guide struct {
	steps    int
	shares   []lagrange.Share
	snapshot *lagrange.Snapshot // nil if there are to be no dives
	ruledOut
}

// ruledOut is the ends that no parsing of fewer than beats phrases has.
type ruledOut struct {
	forbidden bitset.Set // may be nil
	beats     int
	prices    *check.Prices // that show it, if there is to be a certificate
}

// bounder is the worker that raises the Lagrangian bound.
type bounder struct {
	*portfolio
	relaxation *lagrange.Relaxation
	task       *schedule.Task
	ruledOut   ruledOut
	unseen     float64 // of the last evaluation

	nextGuide, nextForbidding int   // steps
	nextEvaluation            int64 // work
	evaluationTime, roundTime time.Duration
	finishing, finished       bool    // the steps and the evaluation that are fitted to the time limit
	reached, promised         float64 // the exact bound, and what it may be after twice the steps
	milestone                 milestone
}

type milestone struct {
	steps   int
	reached float64
}

func (f *portfolio) raiseLowerBound(t *schedule.Task) {
	b := &bounder{portfolio: f, task: t, nextForbidding: guidingSteps}
	b.relaxation = lagrange.New(f.board.Index, lagrange.Resources{Workers: b.workers(), Memory: f.memory.bound, Pace: t.Pace})
	if f.resumed != nil && !b.relaxation.Resume(f.resumed, f.board.BestEnds()) {
		return
	}
	b.nextGuide = b.relaxation.Steps() + firstGuideSteps
	for b.ascend() {
		if b.evaluationDue() {
			b.evaluate()
		}
		if b.relaxation.Steps() >= b.nextGuide {
			b.publishGuide()
		}
	}
}

func (b *bounder) workers() int {
	switch {
	case b.mayHaveFormula():
		return max(1, b.Jobs/2)
	case b.unseen > misled/2: // the bound then has far more to gain than the parser
		return b.Jobs
	}
	return max(1, b.Jobs-1) // the parser mostly uses one core
}

// ascend ends the steps in time for a last evaluation, since those after it are lost.
func (b *bounder) ascend() bool {
	began := time.Now()
	if left, limited := b.timeForSteps(); limited && left < 3*b.roundTime/2 {
		b.finishing = true
		return b.relaxation.AscendUntil(began.Add(left))
	}
	going := b.relaxation.Ascend()
	b.roundTime = time.Since(began)
	return going
}

// timeForSteps allows for an evaluation that takes half as long again as the one before.
func (b *bounder) timeForSteps() (left time.Duration, limited bool) {
	left, limited = b.task.TimeLeft()
	return left - cmp.Or(b.evaluationTime, 2*b.roundTime)*3/2, limited && !b.finished
}

func (b *bounder) evaluationDue() bool {
	if b.finishing {
		b.finishing, b.finished = false, true
		return true
	}
	left, limited := b.timeForSteps()
	// The last evaluation is then near enough, except for misled steps, which soon do harm without one.
	tooLate := limited && (left < b.evaluationTime || left < 3*b.evaluationTime && b.unseen < misled)
	earned := b.relaxation.Work() >= b.nextEvaluation && b.relaxation.Steps() >= firstEvaluationSteps
	return !tooLate && (earned || b.forbiddingDue())
}

func (b *bounder) forbiddingDue() bool {
	return b.relaxation.Steps() >= b.nextForbidding && b.mayHaveFormula()
}

func (b *bounder) evaluate() {
	began, before := time.Now(), b.relaxation.Work()
	bound := b.relaxation.Evaluate()
	if bound == nil {
		return
	}
	b.evaluationTime, b.unseen, b.reached = time.Since(began), bound.Unseen, max(b.reached, bound.Exact())
	after := b.relaxation.Work()
	ratio := min(max(math.Sqrt(misled/b.unseen), 1), mostStepsPerEvaluation)
	b.nextEvaluation = after + int64(ratio*float64(after-before))
	b.relaxation.SetWorkers(b.workers())
	if b.Certifies() {
		b.certificate.Offer(certify.Support{Bound: bound.Phrases, By: board.ByLagrangian, Prices: bound.Prices})
	}
	b.board.RaiseBound(bound.Phrases, board.ByLagrangian)
	if b.forbiddingDue() {
		steps, beats := b.relaxation.Steps(), len(b.board.BestEnds())
		b.ruledOut, b.nextForbidding = ruledOut{bound.Forbidden(b.board.Index, beats, b.task.Pace), beats, bound.Prices}, steps+steps/4
	}
}

func (b *bounder) publishGuide() {
	steps := b.relaxation.Steps()
	latest := &guide{steps: steps, ruledOut: b.ruledOut}
	if b.divesPay() {
		latest.snapshot = b.relaxation.Snapshot()
		latest.shares = latest.snapshot.Shares
	} else {
		latest.shares = b.relaxation.Shares()
	}
	b.guide.Store(latest)
	b.watchProgress(steps)
	b.task.SetWeight(b.weight(steps))
	b.nextGuide = steps + steps/8
	if steps >= guidingSteps {
		b.guidePrecise.Happen()
	}
	if steps >= lateSteps {
		b.boundLate.Happen()
	}
}

// divesPay is false under explicit symbols, where a dive's paths stay fractional and sampling does better.
func (b *bounder) divesPay() bool {
	steps, size := b.relaxation.Steps(), b.relaxation.Bytes()
	fits := size <= int64(steps)*divingBytesPerStep && 2*size <= min(b.memory.bound, b.memory.parser)
	return fits && steps >= preciseSteps && b.board.Index.Explicit == 0
}

// watchProgress judges the bound by what it has gained each time that the steps have doubled.
func (b *bounder) watchProgress(steps int) {
	if steps < 2*b.milestone.steps {
		return
	}
	gained, gap := b.reached-b.milestone.reached, b.board.Gap()
	judged := steps >= guidingSteps && b.milestone.steps > 0 && b.unseen < misled/2
	if judged && gap > wideGap && gained*stallingPart < float64(gap) {
		b.boundStalled.Happen()
	}
	b.promised = b.reached + gained
	b.milestone.steps, b.milestone.reached = steps, b.reached
}

func (b *bounder) weight(steps int) int {
	late := schedule.FullWeight * lateSteps / (lateSteps + steps)
	switch {
	case b.boundStalled.HasHappened():
		return late / 4
	case b.promised > float64(b.board.Standing().Lower.Value): // another phrase is within reach
		return schedule.FullWeight
	}
	return late
}
