package strategy

import (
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

func (f *portfolio) raiseLowerBound(t *task) {
	relaxation := bounds.NewRelaxation(f.board.Index, f.workers(), t.pace)
	var latest guide
	for nextGuide, nextForbidding := firstGuideSteps, guidingSteps; relaxation.Ascend(); {
		steps := relaxation.Steps()
		if relaxation.ProofDue() && relaxation.Prove() {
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
