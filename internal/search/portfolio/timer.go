package portfolio

import (
	"cmp"
	"time"

	"github.com/lzend/lzend/internal/search/lagrange"
)

// Steps after the last evaluation are lost, so one is timed to end just before the time limit. Where the steps see few
// of the supplies, others come shortly before it: a bound is much higher a few steps after the prices were last
// trimmed, if no new constraints have come in.

const (
	// The time that is kept back for the last evaluation, and for each before it, in that of the latest.
	forLastEvaluation    = 1.5
	forEarlierEvaluation = 1.7
	// mostlyHidden is the part of the supplies from which an earlier one is worth its time.
	mostlyHidden = 0.6
	// There is one for so many unseen supplies of a phrase, up to a limit, and within a part of the time.
	unseenPerEvaluation = 0.025
	mostEarlier         = 4
	earlierPart         = 0.2
)

// timer fits the bound's work to the time limit.
type timer struct {
	task                      *task
	began                     time.Time
	roundTime, evaluationTime time.Duration // that the task was busy with the last ones
	earlier                   int           // timed evaluations that would pay before the last
	ending                    bool          // they have begun
}

func newTimer(t *task) timer { return timer{task: t, began: time.Now()} }

// evaluations is how long so many take, once the sides are even.
func (t *timer) evaluations(times float64) time.Duration {
	return t.task.timeFor(time.Duration(times * float64(cmp.Or(t.evaluationTime, t.roundTime*4/5))))
}

// timeForSteps is what is left until the next timed evaluation.
func (t *timer) timeForSteps() time.Duration {
	left := t.task.Scheduler().TimeLeft()
	fitting := earlierPart * float64(left+time.Since(t.began)) / float64(t.evaluations(forEarlierEvaluation)+1)
	for earlier := int(min(float64(t.earlier), max(1, fitting))); earlier > 0; earlier-- {
		if kept := t.evaluations(forLastEvaluation + forEarlierEvaluation*float64(earlier)); left > kept {
			return left - kept
		}
	}
	return left - t.evaluations(forLastEvaluation)
}

// isOver is true once not even an evaluation is likely to end in time.
func (t *timer) isOver() bool { return !t.task.Scheduler().Fits(1, t.task.timeFor(t.evaluationTime)) }

func (t *timer) evaluatesSoon() bool { return t.timeForSteps() < t.evaluations(2) }

// ascend makes a round, or else the steps that fit before a timed evaluation, which must then follow.
func (t *timer) ascend(r *lagrange.Relaxation) (hurried, going bool) {
	if left := t.timeForSteps(); t.ending || left < t.task.timeFor(3*t.roundTime/2) {
		t.ending = true
		t.task.cores.endHeadStart()
		return true, r.AscendUntil(time.Now().Add(left))
	}
	began := t.task.Busy()
	going = r.Ascend()
	t.roundTime = t.task.Busy() - began
	return false, going
}

// evaluate returns nil if it was stopped.
func (t *timer) evaluate(r *lagrange.Relaxation) *lagrange.Evaluation {
	began := t.task.Busy()
	latest := r.Evaluate()
	t.evaluationTime = t.task.Busy() - began
	if latest != nil && latest.Hidden > mostlyHidden && !t.ending {
		t.earlier = min(max(int(latest.Unseen/unseenPerEvaluation), 1), mostEarlier)
	}
	return latest
}
