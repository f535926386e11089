package sat

// Assumptions and cores. When the assumptions fail, the core is those among them from which the
// implication graph reaches the conflict. It is empty if the clauses alone are unsatisfiable.

// Assumed is the number of assumptions in force.
func (s *Solver) Assumed() int { return int(s.assumed) }

// Retract keeps the first count assumptions.
func (s *Solver) Retract(count int) {
	s.backtrack(min(s.assumed, int32(count)))
	s.assumed = s.level()
	if s.assumed > 0 {
		return
	}
	for _, u := range s.units {
		switch {
		case s.broken:
		case s.values[u.literal] == unset:
			s.fix(u.literal, u.id)
		case s.values[u.literal] == isFalse:
			s.refute([]Lit{u.literal}, u.id)
		}
	}
	s.units = s.units[:0]
}

// Core is the core of the last failure. It is valid until the next one.
func (s *Solver) Core() []Lit { return s.core }

// Assume pushes an assumption. If propagation refutes it, it is not pushed, and there is a Core.
func (s *Solver) Assume(l Lit) bool {
	s.backtrack(s.assumed)
	s.pace()
	switch {
	case s.broken:
		s.core = s.core[:0]
		return false
	case s.values[l] == isFalse:
		s.explain([]Lit{l})
		s.core = append(s.core, l)
		s.prepareFalseAssumption(l)
		return false
	}
	s.openLevel()
	s.assumed++
	if s.values[l] == unset {
		s.assign(l, noClause)
		if conflict := s.propagate(); conflict != noClause {
			s.fail(conflict)
			return false
		}
	}
	return true
}

// fail handles a conflict among the assumptions, and drops the last, whose level is in conflict.
func (s *Solver) fail(conflict clauseRef) {
	s.explain(s.reasonLiterals(conflict))
	if len(s.core) == 0 {
		s.refute(s.reasonLiterals(conflict), s.id(conflict))
	} else {
		s.prepareCore(conflict)
	}
	s.Retract(max(0, s.Assumed()-1))
}

// explain collects the assumptions that falsify the given literals.
func (s *Solver) explain(falsified []Lit) {
	a := &s.analysis
	s.core = s.core[:0]
	reach := func(literals []Lit) {
		for _, l := range literals {
			if a.marks[l.Var()] == 0 && s.origins[l.Var()].level > 0 {
				a.set(l.Var(), inClause)
			}
		}
	}
	reach(falsified)
	for next := 0; next < len(a.touched); next++ { //nolint:intrange // reach appends to it
		variable := int(a.touched[next])
		if reason := s.origins[variable].reason; reason != noClause {
			reach(s.reasonLiterals(reason))
		} else {
			s.core = append(s.core, s.trail[s.levels[s.origins[variable].level-1]])
		}
	}
	a.reset()
}
