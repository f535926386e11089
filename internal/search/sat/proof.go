package sat

// Proof logging. Each clause that the solver derives goes to a Log with its hints: the clauses that
// turn its negation into a conflict by unit propagation, in order. They are found afresh, by
// following reasons back from the conflict, so the search is the same with a Log and without.

// ID is a clause's number in a proof.
type ID uint32

// Log takes a proof. It must not keep the slices.
type Log interface {
	Derive(clause []Lit, hints []ID) ID
	Delete(ids []ID)
}

type prover struct {
	log        Log
	idWords    clauseRef // after each clause in the arena: 1 with a Log, and otherwise 0
	unitIDs    []ID      // by variable of level 0
	unitsDone  int       // how much of the trail has them
	hints      []ID
	coreHints  []ID
	negated    []Lit
	refutation ID
}

// SetLog must come before the first clause.
func (s *Solver) SetLog(log Log) { s.log, s.idWords = log, 1 }

// ProveCore logs the clause that denies the Core. It must be called before the next search.
func (s *Solver) ProveCore() ID {
	if s.log == nil {
		return 0
	}
	return s.log.Derive(s.denyCore(), s.coreHints)
}

// Refutation is the empty clause, once a Core has been empty.
func (s *Solver) Refutation() ID { return s.refutation }

func (s *Solver) denyCore() []Lit {
	s.negated = s.negated[:0]
	for _, l := range s.core {
		s.negated = append(s.negated, l.Not())
	}
	return s.negated
}

func (s *Solver) id(ref clauseRef) ID {
	if s.log == nil {
		return 0
	}
	if ref&unstored != 0 {
		return s.theory.Axiom(s.implications[ref&^unstored])
	}
	return ID(s.arena[ref+headerWords+clauseRef(s.arena[ref])])
}

// derive logs a clause whose falsity makes another false, and returns its id.
func (s *Solver) derive(clause, falsified []Lit, id ID) ID {
	if s.log == nil {
		return 0
	}
	return s.log.Derive(clause, s.findHints(clause, falsified, id))
}

// refute records that a clause is false with no assumption.
func (s *Solver) refute(falsified []Lit, id ID) {
	if !s.broken {
		s.refutation = s.derive(nil, falsified, id)
		s.broken = true
	}
}

// prepareCore finds the hints for a core while the trail is still there. Most cores are passed
// over, so they are logged only on demand.
func (s *Solver) prepareCore(conflict clauseRef) {
	if s.log != nil {
		s.coreHints = append(s.coreHints[:0], s.findHints(s.denyCore(), s.reasonLiterals(conflict), s.id(conflict))...)
	}
}

// prepareFalseAssumption is prepareCore for an assumption that was false before it was made.
func (s *Solver) prepareFalseAssumption(l Lit) {
	switch from := s.origins[l.Var()]; {
	case s.log == nil:
	case from.level == 0:
		s.proveUnits()
		s.coreHints = append(s.coreHints[:0], s.unitIDs[l.Var()])
	case from.reason == noClause: // its negation is assumed too
		s.coreHints = s.coreHints[:0]
	default:
		s.prepareCore(from.reason)
	}
}

func (s *Solver) findHints(clause, falsified []Lit, id ID) []ID {
	s.proveUnits()
	s.hints = s.hints[:0]
	for _, l := range clause {
		s.analysis.set(l.Var(), inClause)
	}
	s.hintAt(falsified)
	s.analysis.reset()
	s.hints = append(s.hints, id)
	return s.hints
}

// hintAt adds the hints that make these literals false.
func (s *Solver) hintAt(literals []Lit) {
	for _, l := range literals {
		if s.analysis.marks[l.Var()] != 0 {
			continue
		}
		s.analysis.set(l.Var(), implied)
		if from := s.origins[l.Var()]; from.level == 0 {
			s.hints = append(s.hints, s.unitIDs[l.Var()])
		} else {
			s.hintAt(s.reasonLiterals(from.reason))
			s.hints = append(s.hints, s.id(from.reason))
		}
	}
}

// fix assigns a unit clause at level 0.
func (s *Solver) fix(l Lit, id ID) {
	s.assign(l, noClause)
	if s.log != nil {
		s.growUnitIDs()
		s.unitIDs[l.Var()] = id
	}
	if conflict := s.propagate(); conflict != noClause {
		s.refute(s.reasonLiterals(conflict), s.id(conflict))
	}
}

func (s *Solver) growUnitIDs() {
	s.unitIDs = append(s.unitIDs, make([]ID, s.Variables()-len(s.unitIDs))...)
}

// proveUnits gives each literal that propagation has set at level 0 a unit clause.
func (s *Solver) proveUnits() {
	s.growUnitIDs()
	for ; s.unitsDone < len(s.trail) && s.origins[s.trail[s.unitsDone].Var()].level == 0; s.unitsDone++ {
		unit := s.trail[s.unitsDone]
		reason := s.origins[unit.Var()].reason
		if reason == noClause {
			continue
		}
		s.hints = s.hints[:0]
		for _, l := range s.reasonLiterals(reason) {
			if l != unit {
				s.hints = append(s.hints, s.unitIDs[l.Var()])
			}
		}
		s.hints = append(s.hints, s.id(reason))
		s.unitIDs[unit.Var()] = s.log.Derive(s.trail[s.unitsDone:][:1], s.hints)
	}
}

func (s *Solver) logDeletion(refs []clauseRef) {
	if s.log == nil {
		return
	}
	s.hints = s.hints[:0]
	for _, ref := range refs {
		s.hints = append(s.hints, s.id(ref))
	}
	s.log.Delete(s.hints)
}
