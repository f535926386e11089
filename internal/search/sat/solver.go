// Package sat is an incremental CDCL engine built for core-guided MaxSAT search.
//
// Assumptions form a stack that survives between searches: push them one at a time with Assume,
// search with Solve, and pop only as far as a core demands with Retract. Each assumption has its
// own decision level, and a search never backtracks below them.
//
// propagate.go has the watched literals, analyze.go clause learning, core.go the assumptions,
// search.go restarts, order.go the decision heuristic, reduce.go clause deletion, budget.go a
// limit on weights, theory.go clauses that are not stored, and proof.go the logging of proofs.
package sat

import "slices"

// Lit is twice a variable, plus one if it is negated.
type Lit uint32

// Not is the complement.
func (l Lit) Not() Lit { return l ^ 1 }

// Var is the variable, counted from 0.
func (l Lit) Var() int { return int(l >> 1) }

// Positive is the literal that says that a variable is true.
func Positive(variable int) Lit { return Lit(2 * variable) }

type truth int8

const (
	unset   truth = 0
	isTrue  truth = 1
	isFalse truth = -1
)

// clauseRef is an offset into the arena. There a clause is its size, its facts, and its literals,
// the two watched ones first; with a Log, its id follows.
type clauseRef uint32

const noClause clauseRef = 0

// unstored marks a reason that is not in the arena. Its other bits count the literals of budget.falsified, or else are
// the place of a theory's implication.
const unstored clauseRef = 1 << 31

const (
	headerWords = 2

	// The facts word holds two flags and, above them, the glue of a learnt clause.
	usedFlag    = 1
	deletedFlag = 2
	glueShift   = 2
)

type origin struct {
	level  int32
	reason clauseRef
}

type unit struct {
	literal Lit
	id      ID
}

// Solver holds a growing formula. The zero value is not ready; use New.
type Solver struct {
	// Pace is told of work done, in rough nanoseconds, and ends the search by returning false.
	Pace func(work int) bool

	arena   []Lit
	learnts []clauseRef
	watches [][]watch // by literal: clauses to visit when it becomes false
	spare   []watch   // watch lists start as slices of this

	values     []truth // by literal
	origins    []origin
	trail      []Lit
	levels     []int32 // where each decision level starts on the trail
	propagated int
	assumed    int32 // the number of levels that are assumptions
	broken     bool  // the clauses alone are unsatisfiable
	stopped    bool

	prover
	theorist
	budget   *budget // may be nil
	order    order
	analysis analysis
	restarts restarts
	core     []Lit
	adding   []Lit
	units    []unit // learnt under assumptions, and not yet assigned at level 0

	work       int
	conflicts  int64
	nextReduce int64
	reductions int64
}

// New returns a solver with no clauses, and room for so many variables and literals.
func New(variables, literals int) *Solver {
	return &Solver{
		Pace:       func(int) bool { return true },
		arena:      make([]Lit, 1, 1+literals),
		watches:    make([][]watch, 0, 2*variables),
		values:     make([]truth, 0, 2*variables),
		origins:    make([]origin, 0, variables),
		trail:      make([]Lit, 0, variables),
		order:      newOrder(variables),
		nextReduce: firstReduce,
	}
}

// Variables is the number of variables.
func (s *Solver) Variables() int { return len(s.origins) }

// Bytes is about what its clauses and their watches hold.
func (s *Solver) Bytes() int64 {
	const bytesPerWord = 8
	return bytesPerWord * int64(cap(s.arena))
}

// Stopped reports whether Pace has asked to stop.
func (s *Solver) Stopped() bool { return s.stopped }

// NewVariable adds a variable and returns its positive literal.
func (s *Solver) NewVariable() Lit {
	l := s.NewDetermined()
	s.order.enter(int32(l.Var()))
	return l
}

// NewDetermined adds a variable that is never decided: the clauses must set it once the others are set.
func (s *Solver) NewDetermined() Lit {
	s.origins = append(s.origins, origin{})
	s.values = append(s.values, unset, unset)
	s.watches = append(s.watches, nil, nil)
	s.analysis.marks = append(s.analysis.marks, 0)
	s.order.add()
	return Positive(len(s.origins) - 1)
}

// Value reports whether a literal is true now: after a search that succeeded, in the model.
func (s *Solver) Value(l Lit) bool { return s.values[l] == isTrue }

// Fixed reports whether a literal is known to follow from the clauses alone.
func (s *Solver) Fixed(l Lit) bool { return s.values[l] == isTrue && s.origins[l.Var()].level == 0 }

// Prefer makes a literal true when its variable is next decided.
func (s *Solver) Prefer(l Lit) { s.order.phases[l.Var()] = l }

// AddClause drops all assumptions and adds a clause. Its id matters only with a Log.
func (s *Solver) AddClause(id ID, clause ...Lit) {
	s.Retract(0)
	kept := s.adding[:0]
	satisfied := false
	shortened := false
	marks := s.analysis.marks
	for _, l := range clause {
		sign := mark(1 + l&1)
		switch {
		case s.values[l] == isTrue, marks[l.Var()] == 3-sign:
			satisfied = true
		case s.values[l] == isFalse:
			shortened = true
		case marks[l.Var()] == 0:
			marks[l.Var()] = sign
			kept = append(kept, l)
		}
	}
	for _, l := range kept {
		marks[l.Var()] = 0
	}
	s.adding = kept
	if satisfied || s.broken {
		return
	}
	if shortened && len(kept) > 0 {
		id = s.derive(kept, clause, id)
	}
	switch len(kept) {
	case 0:
		s.refute(clause, id)
	case 1:
		s.fix(kept[0], id)
	default:
		s.store(kept, 0, id)
	}
}

func (s *Solver) store(clause []Lit, facts Lit, id ID) clauseRef {
	ref := clauseRef(len(s.arena))
	s.arena = append(append(slices.Grow(s.arena, headerWords+len(clause)), Lit(len(clause)), facts), clause...)
	if s.log != nil {
		s.arena = append(s.arena, Lit(id))
	}
	s.attach(ref)
	return ref
}

// words is the room that a clause takes in the arena.
func (s *Solver) words(ref clauseRef) clauseRef {
	return headerWords + clauseRef(s.arena[ref]) + s.idWords
}

func (s *Solver) literals(ref clauseRef) []Lit {
	return s.arena[ref+headerWords : ref+headerWords+clauseRef(s.arena[ref])]
}

// reasonLiterals are those of a clause, or the false ones of a reason by the budget.
func (s *Solver) reasonLiterals(ref clauseRef) []Lit {
	switch {
	case ref&unstored == 0:
		return s.literals(ref)
	case s.theory != nil:
		return s.implications[ref&^unstored][:]
	}
	return s.budget.falsified[:ref&^unstored]
}

func (s *Solver) level() int32 { return int32(len(s.levels)) }

func (s *Solver) assign(l Lit, reason clauseRef) {
	s.values[l] = isTrue
	s.values[l.Not()] = isFalse
	s.origins[l.Var()] = origin{s.level(), reason}
	s.trail = append(s.trail, l)
}

func (s *Solver) openLevel() { s.levels = append(s.levels, int32(len(s.trail))) }

// backtrack undoes the levels above the given one. Values chosen by a search are saved as phases.
func (s *Solver) backtrack(level int32) {
	if s.level() <= level {
		return
	}
	from := int(s.levels[level])
	searched := len(s.trail)
	if s.level() > s.assumed {
		searched = int(s.levels[s.assumed])
	}
	for i := len(s.trail) - 1; i >= from; i-- {
		l := s.trail[i]
		s.values[l] = unset
		s.values[l.Not()] = unset
		if i >= searched {
			s.order.phases[l.Var()] = l
		}
		s.order.release(l.Var())
	}
	if s.budget != nil {
		s.budget.refund(from)
	}
	if s.theory != nil {
		s.theory.Forget(from)
		s.noticed = min(s.noticed, from)
	}
	s.trail = s.trail[:from]
	s.levels = s.levels[:level]
	s.propagated = from
}
