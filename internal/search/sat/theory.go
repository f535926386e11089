package sat

// A theory stands for clauses that are too many to be stored, as in lazy clause generation. It is told of each literal
// that becomes true, and answers with those that follow. Each comes with its clause, of at most three literals, which
// is kept for as long as the literal is assigned. A theory does not go with a budget.

// Theory is such a set of clauses. Its own variables come from NewDetermined, and may stay unassigned.
type Theory interface {
	// Notice takes a literal that is true, and its place on the trail. It calls Imply, and returns its work.
	Notice(l Lit, place int) (work int)
	// Forget takes back the literals from a place on.
	Forget(place int)
	// Learnt tells of a clause that the engine has learnt, while its literals are still false.
	Learnt(clause []Lit)
	// Axiom returns the id of one of its clauses, in which a literal may be there twice. Only a Log needs it.
	Axiom(clause Implication) ID
}

// Implication is a clause of a theory: the literal that follows, and two that are false.
type Implication [3]Lit

type theorist struct {
	theory       Theory        // may be nil
	implications []Implication // by place on the trail; the one after the last is that of a conflict
	noticed      int           // how much of the trail the theory has been told of
	contradicted bool
}

// SetTheory must come before the first clause.
func (s *Solver) SetTheory(t Theory) { s.theory = t }

// Decide lets the search decide a variable that came from NewDetermined and is assigned.
func (s *Solver) Decide(variable int) { s.order.pushFront(int32(variable)) }

// Imply is for a theory that is being told of a literal. After a conflict it does nothing.
func (s *Solver) Imply(clause Implication) {
	if s.values[clause[0]] == isTrue || s.contradicted {
		return
	}
	place := len(s.trail)
	for len(s.implications) <= place {
		s.implications = append(s.implications, Implication{})
	}
	s.implications[place] = clause
	if s.values[clause[0]] == isFalse {
		s.contradicted = true
		return
	}
	s.assign(clause[0], unstored|clauseRef(place))
}

// consultTheory tells it of the next literal, and returns a conflict or noClause.
func (s *Solver) consultTheory() clauseRef {
	s.noticed++
	s.work += s.theory.Notice(s.trail[s.noticed-1], s.noticed-1)
	if !s.contradicted {
		return noClause
	}
	s.contradicted = false
	return unstored | clauseRef(len(s.trail))
}
