package portfolio

import (
	"cmp"
	"time"

	"github.com/lzend/lzend/internal/search/lagrange"
)

// Steps that come after the last evaluation are lost. So on several cores, where the clock counts, an evaluation is
// timed to end just before the time limit, and its rehearsals just before that.
const (
	// The time kept back for each is this multiple of the latest one's time.
	timeKeptBack = 1.6
	// Rehearsals may take this part of the time.
	rehearsalPart = 0.2
)

// timer places the evaluations of the steps before the time limit.
type timer struct {
	task                      *task
	began                     time.Time
	roundTime, evaluationTime time.Duration // The last round and the last evaluation took so long.
	rehearsals                int           // This many evaluations should come shortly before the last.
	ending                    bool          // The timed evaluations have begun.
}

func newTimer(t *task) timer { return timer{task: t, began: time.Now()} }

// evaluation estimates how long one takes.
func (t *timer) evaluation() time.Duration {
	return t.task.timeFor(cmp.Or(t.evaluationTime, t.roundTime*4/5))
}

// timeForSteps returns the time until the next timed evaluation.
func (t *timer) timeForSteps() time.Duration {
	return timeForSteps(time.Since(t.began), t.task.cores.scheduler.TimeLeft(), t.evaluation(), t.rehearsals)
}

func timeForSteps(spent, left, evaluation time.Duration, rehearsals int) time.Duration {
	keptForEach := max(1, time.Duration(timeKeptBack*float64(evaluation)))
	affordable := max(1, rehearsalPart*float64(spent+left)/float64(keptForEach))
	toCome := max(0, (left-1)/keptForEach-1)
	return left - keptForEach*(1+min(time.Duration(min(float64(rehearsals), affordable)), toCome))
}

// isOver is true once not even an evaluation is likely to end in time.
func (t *timer) isOver() bool {
	return !t.task.cores.scheduler.Fits(1, t.task.timeFor(t.evaluationTime))
}

func (t *timer) evaluatesSoon() bool { return t.timeForSteps() < 2*t.evaluation() }

// ascend makes a round of steps. Near the time limit it makes only the steps that fit, and reports that it was hurried;
// an evaluation must then follow.
func (t *timer) ascend(r *lagrange.Relaxation) (hurried, going bool) {
	if left := t.timeForSteps(); t.ending || left < t.task.timeFor(3*t.roundTime/2) {
		t.ending = true
		t.task.hurry()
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
	latest := r.Evaluate(t.task.cores.board.Standing().Lower.Value)
	t.evaluationTime = t.task.Busy() - began
	if latest != nil && latest.Rehearsals > 0 && !t.ending {
		t.rehearsals = latest.Rehearsals
	}
	return latest
}
