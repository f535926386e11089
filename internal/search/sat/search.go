package sat

// The search loop. It restarts when recent clauses have worse glue than usual.

// Outcome is how a search ended.
type Outcome int

// The outcomes.
const (
	Unknown Outcome = iota // out of conflicts, or stopped
	Satisfiable
	Unsatisfiable // under the assumptions; see Core
)

const (
	paceEvery = 1 << 19 // work: a stop is noticed within a millisecond or so
	// A restart is due when recent clauses have this much more glue than usual. It leaves a bad part
	// of the search, but costs the decisions so far, so some conflicts must lie between two.
	restartMargin   = 1.1
	shortestRestart = 100
)

type restarts struct {
	recent, usual float64
	since         int
}

func (r *restarts) record(glue Lit) {
	r.recent += (float64(glue) - r.recent) / 32
	r.usual += (float64(glue) - r.usual) / 1024
	r.since++
}

func (r *restarts) due() bool { return r.since >= shortestRestart && r.recent > restartMargin*r.usual }

// Charge adds work that was done for the solver. Pace hears of it with the solver's own.
func (s *Solver) Charge(work int) {
	s.work += work
	s.pace()
}

func (s *Solver) pace() {
	if s.work >= paceEvery {
		s.stopped = s.stopped || !s.Pace(s.work)
		s.work = 0
	}
}

// Solve searches under the assumptions for at most so many conflicts. After Unsatisfiable, the
// last assumption is no longer in force.
func (s *Solver) Solve(maxConflicts int64) Outcome {
	if s.broken {
		s.core = s.core[:0]
		return Unsatisfiable
	}
	s.backtrack(s.assumed)
	for began := s.conflicts; ; {
		if conflict := s.propagateAll(); conflict != noClause {
			s.conflicts++
			if s.level() == s.assumed {
				s.fail(conflict)
				return Unsatisfiable
			}
			s.learn(conflict)
			continue
		}
		s.pace()
		if s.stopped || s.conflicts-began >= maxConflicts {
			s.backtrack(s.assumed)
			return Unknown
		}
		if s.restarts.due() {
			s.restarts.since = 0
			s.backtrack(s.assumed)
		}
		if s.conflicts >= s.nextReduce {
			s.reduce()
		}
		if len(s.trail) == s.Variables() {
			return Satisfiable
		}
		decision, found := s.order.pick(s.values)
		if !found {
			return Satisfiable
		}
		s.openLevel()
		s.assign(decision, noClause)
	}
}
