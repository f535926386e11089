package portfolio

import (
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/schedule"
)

const (
	// After so many steps the bound has nearly stopped rising, and its weight in the schedule has halved.
	lateSteps = 4096
	// The bound has stalled when twice the steps have closed less than this part of the gap.
	stallingPart = 32
)

// outlook judges the steps by what they have gained each time that they have doubled.
type outlook struct {
	reached, promised float64 // the exact bound, and what it may be after twice the steps
	misled, stalled   bool
	milestone         milestone
}

type milestone struct {
	steps   int
	reached float64
}

func (o *outlook) take(latest *lagrange.Evaluation) {
	o.reached = max(o.reached, latest.Exact())
	o.misled = latest.Unseen >= misled
	if o.milestone.steps > 0 { // the steps may already have gained more than they did up to there
		o.promised = max(o.promised, 2*o.reached-o.milestone.reached)
	}
}

// review takes the phrases in doubt.
func (o *outlook) review(steps, gap int) {
	if steps < 2*o.milestone.steps {
		return
	}
	gained := o.reached - o.milestone.reached
	judged := steps >= preciseSteps && o.milestone.steps > 0 && !o.misled
	if judged && gap > wideGap && gained*stallingPart < float64(gap) {
		o.stalled = true
	}
	o.promised = o.reached + gained
	o.milestone = milestone{steps, o.reached}
}

// weight is that of the steps in the schedule, given the board's lower bound.
func (o *outlook) weight(steps, lower int) int {
	late := schedule.FullWeight * lateSteps / (lateSteps + steps)
	switch {
	case o.stalled:
		return late / 4
	case o.promised > float64(lower): // another phrase is within reach
		return schedule.FullWeight
	}
	return late
}
