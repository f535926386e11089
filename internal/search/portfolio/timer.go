package portfolio

import (
	"cmp"
	"time"

	"github.com/lzend/lzend/internal/search/lagrange"
)

// Steps after the last evaluation are lost, so one is timed to end just before the time limit. Where the steps see few
// of the supplies, another comes shortly before it: a bound is much higher a few steps after the prices were last
// trimmed.

const (
	// The time that is kept back for the last evaluation, and for the last two, in that of the one before.
	forOneEvaluation, forTwoEvaluations = 1.5, 3.2
	// mostlyHidden is the part of the supplies from which two are worth their time.
	mostlyHidden = 0.6
)

// timer fits the bound's work to the time limit.
type timer struct {
	crew                      *sharer
	began                     time.Time
	roundTime, evaluationTime time.Duration // of the last ones, by the crew's clock
	hidden                    float64       // as the last evaluation found
}

func newTimer(crew *sharer) timer { return timer{crew: crew, began: time.Now()} }

func (t *timer) evaluations(times float64) time.Duration {
	return time.Duration(times * float64(cmp.Or(t.evaluationTime, t.roundTime*4/5)))
}

// timeForSteps is what is left until the next timed evaluation.
func (t *timer) timeForSteps() (left time.Duration, limited bool) {
	left, limited = t.crew.task.TimeLeft()
	if forTwo := t.evaluations(forTwoEvaluations); t.hidden > mostlyHidden && left > forTwo {
		return left - forTwo, limited
	}
	return left - t.evaluations(forOneEvaluation), limited
}

// isOver is true once not even an evaluation is likely to end in time.
func (t *timer) isOver() bool {
	left, limited := t.crew.task.TimeLeft()
	return limited && left < t.evaluationTime
}

func (t *timer) evaluatesSoon() bool {
	left, limited := t.timeForSteps()
	return limited && left < 2*t.evaluationTime
}

// allows reports whether so many times the time so far is left.
func (t *timer) allows(times float64) bool {
	left, limited := t.crew.task.TimeLeft()
	return !limited || left.Seconds() > times*time.Since(t.began).Seconds()
}

// ascend makes a round, or else the steps that fit before a timed evaluation, which must then follow.
func (t *timer) ascend(r *lagrange.Relaxation) (hurried, going bool) {
	if left, limited := t.timeForSteps(); limited && left < 3*t.roundTime/2 {
		t.crew.balance.retire() // the times hold for even sides
		return true, r.AscendUntil(time.Now().Add(left))
	}
	began := t.crew.clock()
	going = r.Ascend()
	t.roundTime = t.crew.clock() - began
	return false, going
}

// evaluate returns nil if it was stopped.
func (t *timer) evaluate(r *lagrange.Relaxation) *lagrange.Evaluation {
	began := t.crew.clock()
	latest := r.Evaluate()
	t.evaluationTime = t.crew.clock() - began
	if latest != nil {
		t.hidden = latest.Hidden
	}
	return latest
}
