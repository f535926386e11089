package strategy

import (
	"context"
	"time"

	"github.com/lzend/lzend/internal/bitset"
	"github.com/lzend/lzend/internal/bounds"
)

const (
	firstGuideSteps = 48
	// After so many steps the bound has nearly stopped rising, and its share of the cores halves.
	ripeSteps = 4096
)

// guide is the state of the relaxation at one time. Nothing in it changes.
type guide struct {
	*bounds.Relaxation
	forbidden bitset.Set // ends that no parsing of fewer than beats phrases has; may be nil
	beats     int
}

func (f *portfolio) raiseLowerBound(ctx context.Context, t *task) {
	relaxation := bounds.NewRelaxation(f.board.Index, f.workers(), t.pace)
	var latest guide
	var proofTime time.Duration
	lastProofMade := false
	for nextGuide, nextForbidding := firstGuideSteps, guidingSteps; relaxation.Ascend(); {
		steps := relaxation.Steps()
		// Steps after the last proof would be lost, so one is fitted to the time limit.
		left, limited := f.timeLeft(ctx)
		last := limited && !lastProofMade && left < 2*proofTime
		due := relaxation.ProofDue() && (!limited || lastProofMade || left > 4*proofTime)
		if began := time.Now(); (due || last) && relaxation.Prove() {
			proofTime, lastProofMade = time.Since(began), lastProofMade || last
			f.board.Prove(relaxation.Bound(), ByLagrangian)
			if steps >= nextForbidding && f.mayHaveFormula() {
				latest.beats = len(f.board.bestEnds())
				latest.forbidden, nextForbidding = relaxation.Forbidden(latest.beats), steps+steps/4
			}
		}
		if steps >= nextGuide {
			latest.Relaxation, nextGuide = relaxation.Fork(), steps+steps/8
			f.guide.Store(new(latest))
			t.weight = max(leastWeight, fullWeight*ripeSteps/int64(ripeSteps+steps))
		}
	}
}
