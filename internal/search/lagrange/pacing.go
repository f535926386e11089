package lagrange

import "math"

// When an evaluation is worth its time.
const (
	// The first waits for this many steps. Earlier prices seldom prove more than no prices do.
	firstEvaluationSteps = 8
	// The steps get at most this many times the work of the evaluations, or the posted bound would lag. Only
	// evaluations find the supplies that steps overlook, so the ratio falls as they find more. It reaches 1 when the
	// steps are misled, which is when they overlook this many supplies for each phrase.
	mostStepsPerEvaluation = 7
	misled                 = 0.12
	// Where steps overlook more than this part of the supplies, their number may grow by only this factor between two
	// evaluations. Such steps are not misled at first, but soon will be.
	mostlyHidden    = 0.6
	mostStepsGrowth = 3
	// There the bound is also much higher a few steps after the prices were last trimmed, if no new constraints have
	// come in meanwhile. So the last evaluation gets a rehearsal for every so many overlooked supplies per phrase.
	unseenPerRehearsal = 0.025
	mostRehearsals     = 4
)

// pacing says when the next evaluation is due: at so much work, or after so many steps unless that is 0.
type pacing struct {
	dueWork  int64
	dueSteps int32
}

// IsEvaluationDue reports whether the steps have had their share since the last one.
func (r *Relaxation) IsEvaluationDue() bool {
	isEarned := r.Work() >= r.dueWork || 0 < r.dueSteps && r.dueSteps <= r.steps
	return isEarned && r.steps >= firstEvaluationSteps
}

// pace takes the part of all supplies that steps do not see, how many of those the path took for each phrase, and the
// evaluation's work. It returns how many rehearsals the last one should have.
func (r *Relaxation) pace(hidden, taken float64, work int64) (rehearsals int) {
	unseen := hidden * taken
	ratio := min(max(math.Sqrt(misled/unseen), 1), mostStepsPerEvaluation)
	r.pacing = pacing{dueWork: r.Work() + int64(ratio*float64(work))}
	if hidden <= mostlyHidden {
		return 0
	}
	r.dueSteps = mostStepsGrowth * r.steps
	return min(max(int(unseen/unseenPerRehearsal), 1), mostRehearsals)
}
