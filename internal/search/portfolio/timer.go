package portfolio

import (
	"cmp"
	"time"

	"github.com/lzend/lzend/internal/search/lagrange"
)

// Steps that come after the last evaluation are lost. So on several cores, where the clock counts, an evaluation is timed
// to end just before the time limit, and its rehearsals just before that.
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
	earlier                   int           // This many evaluations should come shortly before the last.
	ending                    bool          // The timed evaluations have begun.
}

func newTimer(t *task) timer { return timer{task: t, began: time.Now()} }

// evaluations estimates how long the given number of them take.
func (t *timer) evaluations(times float64) time.Duration {
	return t.task.timeFor(time.Duration(times * float64(cmp.Or(t.evaluationTime, t.roundTime*4/5))))
}

// timeForSteps returns the time until the next timed evaluation.
func (t *timer) timeForSteps() time.Duration {
	left := t.task.cores.scheduler.TimeLeft()
	fitting := rehearsalPart * float64(left+time.Since(t.began)) / float64(t.evaluations(timeKeptBack)+1)
	for earlier := int(min(float64(t.earlier), max(1, fitting))); earlier > 0; earlier-- {
		if kept := t.evaluations(timeKeptBack * float64(1+earlier)); left > kept {
			return left - kept
		}
	}
	return left - t.evaluations(timeKeptBack)
}

// isOver is true once not even an evaluation is likely to end in time.
func (t *timer) isOver() bool {
	return !t.task.cores.scheduler.Fits(1, t.task.timeFor(t.evaluationTime))
}

func (t *timer) evaluatesSoon() bool { return t.timeForSteps() < t.evaluations(2) }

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
		t.earlier = latest.Rehearsals
	}
	return latest
}
