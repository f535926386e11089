package schedule

import "time"

// Methods fit their work to a time limit by one rule: they estimate how long a piece will take from what they have
// measured, and begin it only if it Fits.

// noLimit is longer than any run, and short enough to be added to a time.
const noLimit = 100 * 365 * 24 * time.Hour

// TimeLeft is the time until the context's deadline. It is endless on one core, where the clock must have no say in the
// result.
func (s *Scheduler) TimeLeft() time.Duration {
	if deadline, limited := s.ctx.Deadline(); limited && s.Cores() > 1 {
		return min(noLimit, time.Until(deadline))
	}
	return noLimit
}

// Fits reports whether a piece of work would end in time, if it takes some multiple of a measured time.
func (s *Scheduler) Fits(times float64, measured time.Duration) bool {
	return times*float64(measured) < float64(s.TimeLeft())
}
