package portfolio

import (
	"sync"
	"time"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/bounds"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/schedule"
)

const (
	firstGuideSteps = 48
	guidingSteps    = 512 // after which shares are precise enough to guide the solver
	// After so many steps the bound has nearly stopped rising, and its share of the cores halves.
	lateSteps = 4096
)

// guide is the state of the relaxation at one time. Nothing in it changes.
type guide struct {
	*bounds.Relaxation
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
	*bounds.Relaxation
	task           *schedule.Task
	ruledOut       ruledOut
	nextForbidding int
	proofTime      time.Duration
	lastProofMade  bool
}

func (f *portfolio) raiseLowerBound(t *schedule.Task) {
	b := &bounder{portfolio: f, Relaxation: bounds.NewRelaxation(f.board.Index, f.goroutines(), t.Pace), task: t, nextForbidding: guidingSteps}
	if f.Resumed != nil {
		b.Resume(f.Resumed, f.board.BestEnds())
	}
	ripen, tire := sync.OnceFunc(func() { close(f.guideRipe) }), sync.OnceFunc(func() { close(f.boundLate) })
	for nextGuide := b.Steps() + firstGuideSteps; b.Ascend(); {
		b.proveIfDue()
		if steps := b.Steps(); steps >= nextGuide {
			f.guide.Store(&guide{b.Fork(), b.ruledOut})
			t.SetWeight(schedule.FullWeight * lateSteps / (lateSteps + steps))
			if nextGuide = steps + steps/8; steps >= guidingSteps {
				ripen()
			}
			if steps >= lateSteps {
				tire()
			}
		}
	}
}

func (b *bounder) proveIfDue() {
	// Steps after the last proof would be lost, so one is fitted to the time limit.
	left, limited := b.task.TimeLeft()
	last := limited && !b.lastProofMade && left < 2*b.proofTime
	due := b.ProofDue() && (!limited || b.lastProofMade || left > 4*b.proofTime)
	began := time.Now()
	if !due && !last || !b.Prove() {
		return
	}
	b.proofTime, b.lastProofMade = time.Since(began), b.lastProofMade || last
	var support certify.Support
	if b.Certificate != nil {
		support.Prices, support.Bound = b.Prices()
		support.By = board.ByLagrangian
		b.Certificate.Offer(support)
	}
	b.board.Prove(b.Bound(), board.ByLagrangian)
	if steps := b.Steps(); steps >= b.nextForbidding && b.mayHaveFormula() {
		beats := len(b.board.BestEnds())
		b.ruledOut, b.nextForbidding = ruledOut{b.Forbidden(beats), beats, support.Prices}, steps+steps/4
	}
}
