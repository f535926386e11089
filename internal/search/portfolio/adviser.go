package portfolio

import (
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/tune"
)

const (
	// Earlier shares say little; with later ones the solver keeps its full weight for longer.
	firstGuideSteps           = 48
	steadySteps, preciseSteps = 192, 512
	// A dive takes two more copies of the relaxation. So that a large one is not copied before
	// the steps are worth it, each step allows so many bytes.
	divingBytesPerStep = 256 << 10
	// With more than this part of the phrases in doubt, a dive ends far above the best parsing.
	divingGap = 50
)

// adviser makes guides of the steps, ever less often.
type adviser struct {
	*portfolio
	relaxation *lagrange.Relaxation
	next       int // steps
}

func (f *portfolio) newAdviser(r *lagrange.Relaxation) adviser {
	return adviser{portfolio: f, relaxation: r, next: r.Steps() + firstGuideSteps}
}

func (a *adviser) publishIfDue() (published bool) {
	steps := a.relaxation.Steps()
	if steps < a.next {
		return false
	}
	a.next = steps + steps/8
	latest := &guide{precision: precisionAfter(steps)}
	if a.divesPay() {
		latest.snapshot = a.relaxation.Snapshot()
		latest.shares = latest.snapshot.Shares
	} else {
		latest.shares = a.relaxation.Shares()
	}
	a.publish(latest)
	return true
}

func precisionAfter(steps int) precision {
	switch {
	case steps >= preciseSteps:
		return precise
	case steps >= steadySteps:
		return steady
	}
	return rough
}

// divesPay is false under explicit symbols, where a dive's paths stay fractional and sampling does better.
func (a *adviser) divesPay() bool {
	steps := a.relaxation.Steps()
	size := a.relaxation.Bytes()
	fits := size <= int64(steps)*divingBytesPerStep && 2*size <= min(a.memory.bound, a.memory.parser)
	near := divingGap*a.board.Gap() < len(a.board.BestEnds())
	return tune.Diving && fits && near && steps >= steadySteps && a.board.Index.Explicit == 0
}
