package sat

// Clause learning. A conflict is resolved back to the first unique implication point, and the
// literals that the others imply are removed. The glue of the result counts its decision levels,
// with all assumptions as one.

type mark uint8

const (
	inClause mark = 1 + iota
	implied
	notImplied
)

// deepestMinimization bounds the recursion. What lies deeper stays in the learnt clause.
const deepestMinimization = 64

type analysis struct {
	marks      []mark // by variable; all zero between analyses
	touched    []int32
	learnt     []Lit
	levelStamp []int64
	stamp      int64
}

func (a *analysis) set(variable int, m mark) {
	a.marks[variable] = m
	a.touched = append(a.touched, int32(variable))
}

func (a *analysis) reset() {
	for _, variable := range a.touched {
		a.marks[variable] = 0
	}
	a.touched = a.touched[:0]
}

// learn adds the clause that a conflict above the assumptions teaches, and backjumps.
func (s *Solver) learn(conflict clauseRef) {
	clause := s.resolve(conflict)
	if s.budget != nil {
		s.bumpWithReasons(clause)
	} else {
		s.order.bump(s.analysis.touched)
	}
	clause = s.minimize(clause)
	if s.theory != nil {
		s.theory.Learnt(clause)
	}
	s.work += 4 * workPerLiteral * len(s.analysis.touched)
	s.analysis.reset()
	id := s.derive(clause, s.reasonLiterals(conflict), s.id(conflict))
	if len(clause) == 1 {
		// Above level 0 a unit needs a reason, and a stored clause needs two literals.
		s.units = append(s.units, unit{clause[0], id})
		clause = append(clause, clause[0])
	}
	highest := 1
	for k := 2; k < len(clause); k++ {
		if s.origins[clause[k].Var()].level > s.origins[clause[highest].Var()].level {
			highest = k
		}
	}
	clause[1], clause[highest] = clause[highest], clause[1]
	glue := s.glue(clause)
	s.restarts.record(glue)
	if clause[0] == clause[1] {
		s.backtrack(s.assumed)
	} else {
		s.backtrack(max(s.assumed, s.origins[clause[1].Var()].level))
	}
	ref := s.store(clause, glue<<glueShift|usedFlag, id)
	s.learnts = append(s.learnts, ref)
	s.assign(clause[0], ref)
}

// bumpWithReasons also moves forward what made the clause's literals false. Under a budget those are
// mostly variables that are never decided.
func (s *Solver) bumpWithReasons(clause []Lit) {
	a := &s.analysis
	resolved := len(s.analysis.touched)
	for _, l := range clause {
		if reason := s.origins[l.Var()].reason; reason != noClause && reason&unstored == 0 {
			for _, cause := range s.literals(reason) {
				if a.marks[cause.Var()] == 0 {
					a.set(cause.Var(), notImplied)
				}
			}
		}
	}
	for _, variable := range a.touched[resolved:] {
		a.marks[variable] = 0
	}
	s.order.bump(a.touched)
}

// resolve returns the first-UIP clause, with the asserting literal first.
func (s *Solver) resolve(ref clauseRef) []Lit {
	a := &s.analysis
	a.learnt = append(a.learnt[:0], 0)
	learnt := a.learnt
	open := 0
	at := len(s.trail)
	for {
		s.touch(ref)
		for _, l := range s.reasonLiterals(ref) {
			level := s.origins[l.Var()].level
			if a.marks[l.Var()] != 0 || level == 0 {
				continue
			}
			a.set(l.Var(), inClause)
			if level == s.level() {
				open++
			} else {
				learnt = append(learnt, l)
			}
		}
		for at--; a.marks[s.trail[at].Var()] == 0; {
			at--
		}
		open--
		if open == 0 {
			learnt[0] = s.trail[at].Not()
			a.learnt = learnt
			return learnt
		}
		ref = s.origins[s.trail[at].Var()].reason
	}
}

// touch notes that a learnt clause was of use, and lowers its glue if it can.
func (s *Solver) touch(ref clauseRef) {
	if ref&unstored != 0 {
		return
	}
	facts := s.arena[ref+1]
	if glue := facts >> glueShift; glue > keptGlue && facts&usedFlag == 0 {
		s.arena[ref+1] = min(glue, s.glue(s.literals(ref)))<<glueShift | usedFlag
	}
}

func (s *Solver) glue(clause []Lit) Lit {
	a := &s.analysis
	for len(a.levelStamp) <= len(s.levels) {
		a.levelStamp = append(a.levelStamp, 0)
	}
	a.stamp++
	glue := Lit(0)
	for _, l := range clause {
		if level := max(s.assumed, s.origins[l.Var()].level); a.levelStamp[level] != a.stamp {
			a.levelStamp[level] = a.stamp
			glue++
		}
	}
	return glue
}

func (s *Solver) minimize(clause []Lit) []Lit {
	s.glue(clause) // stamps the clause's levels: a literal of any other cannot be implied
	kept := clause[:1]
	for _, l := range clause[1:] {
		if !s.reasonImplied(l.Var(), 0) {
			kept = append(kept, l)
		}
	}
	return kept
}

// reasonImplied reports whether the learnt clause accounts for all that forced the variable.
func (s *Solver) reasonImplied(variable, depth int) bool {
	a := &s.analysis
	from := s.origins[variable]
	if from.reason == noClause || depth > deepestMinimization || a.levelStamp[max(s.assumed, from.level)] != a.stamp {
		return false
	}
	for _, l := range s.reasonLiterals(from.reason) {
		v := l.Var()
		if v == variable || s.origins[v].level == 0 {
			continue
		}
		if a.marks[v] == 0 {
			if s.reasonImplied(v, depth+1) {
				a.set(v, implied)
			} else {
				a.set(v, notImplied)
			}
		}
		if a.marks[v] == notImplied {
			return false
		}
	}
	return true
}
