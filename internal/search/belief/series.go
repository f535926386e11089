package belief

import (
	"time"

	"github.com/lzend/lzend/internal/search/tune"
)

// A run that is stopped halfway gives little, so each of a series is planned to end within the time that is left.
const (
	// Runs get more sweeps while they find nothing better. They also get more on a text of few phrases, where
	// sweeps cost little.
	mostSweeps        = 512
	cheapPhraseSweeps = 800_000
	// FewestSweeps is the least with which a later run can match the best parsing.
	FewestSweeps = 24

	// A run may take this part of the time that is left. The rest is for annealing its parsing.
	usualPart = 0.85
	firstPart = 0.95
	// A run is stretched over all that time if it would need at least one part in this many, since no other run would
	// fit after it.
	usualLeeway = 1.5
	firstLeeway = 3
	// A sweep of a long run takes this part of the time of one in the first run, which mostly builds graphs.
	longRunSpeed = 0.55
)

// Series plans one run after another. The first is short.
type Series struct {
	Turns     int
	fruitless int
	sweepTime float64 // A sweep of the last long run took this many nanoseconds.
}

// Next also estimates how many of the run's sweeps fit into the time. Before the first run, all do.
func (s *Series) Next(phrases int, timeLeft time.Duration) (run Run, fitting int) {
	run = Run{Sweeps: tune.FirstSweeps, Leeway: firstLeeway}
	part := firstPart
	if s.Turns > 0 {
		wanted := max(tune.UsualSweeps*(1+s.fruitless/2), cheapPhraseSweeps/phrases)
		run = Run{Sweeps: min(wanted, tune.UsualSweeps*s.Turns, mostSweeps), Leeway: usualLeeway}
		part = usualPart
	}
	allowed := part * float64(timeLeft)
	run.Deadline = time.Now().Add(time.Duration(allowed))
	return run, int(min(float64(max(run.Sweeps, FewestSweeps)), max(1, allowed)/s.sweepTime))
}

// Time takes how long a run took.
func (s *Series) Time(outcome Outcome, taken time.Duration) {
	s.sweepTime = float64(taken) / float64(max(1, outcome.Sweeps))
	if s.Turns == 0 {
		s.sweepTime *= longRunSpeed
	}
}

// EndTurn takes whether the turn has led to a smaller parsing.
func (s *Series) EndTurn(hasGained bool) {
	s.Turns++
	s.fruitless++
	if hasGained {
		s.fruitless = 0
	}
}
