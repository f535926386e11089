// Package maxsat is the built-in core-guided solver (OLL).
//
// It assumes that every term of the objective costs nothing. A set of terms that cannot all be
// free is a core: it raises the lower bound, and gives way to new terms that count how many more
// of its members are violated. When the remaining terms can all be free, the model is optimal.
//
// round.go collects cores, small ones first, objective.go rewrites the objective, totalizer.go
// counts, strata.go deals with weights, descent.go improves models, and proof.go justifies the bound.
package maxsat

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lzend/lzend/internal/search/sat"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

// Name is what results and the flag --solver call this solver.
const Name = "builtin"

// mostLiterals keeps the engine's clauses within its 31-bit addresses.
const mostLiterals = 1 << 29

// The work of loading a formula, writing it included.
const (
	workPerClause  = 300
	workPerLiteral = 30
	workPerSoft    = 300
)

// Status is how Solve ended.
type Status int

// The statuses.
const (
	Stopped Status = iota
	Optimal
	Unsatisfiable
)

// Options connect the solver to its caller. Any may be left out.
type Options struct {
	Seed uint64
	// Anytime asks for a model before the first core, and for cheaper ones meanwhile.
	Anytime bool
	// Proof is given the reasons for the lower bound.
	Proof *veripb.Proof
	// Guide estimates, for each soft clause, how far a fractional optimum violates it.
	Guide []float32
	// Pace is told of work done, in rough nanoseconds, and stops the solver by returning false.
	Pace func(work int) bool
	// OnLowerBound is told of each better bound. With a Proof it may ask for a concluded snapshot of
	// that, which it must then close.
	OnLowerBound func(bound uint64, snapshot func() *veripb.Proof)
	// OnModel is given each cheaper model, indexed by variable.
	OnModel func(model []bool, cost uint64)
}

type softClause struct {
	literals []wcnf.Lit
	weight   uint64
}

// Solver is a wcnf.Sink. Hard clauses may also be added between searches.
type Solver struct {
	options   Options
	engine    *sat.Solver
	random    *rand.Rand
	variables []sat.Lit // by the formula's variable
	softs     []softClause
	softStore []wcnf.Lit
	converted []sat.Lit

	terms     []term
	active    []int32 // the terms that still have weight
	termOf    []int32 // by the engine's literal: one more than its term
	choosy    bool
	sizeLimit float32
	rounds    int
	round     round
	stratum   uint64 // lighter terms are not yet assumed
	hardens   bool
	descends  bool // it is the descent of another
	refuted   bool // the descent has shown that there is no cheaper model

	proof  *veripb.Proof    // may be nil
	cores  []veripb.Summand // with a proof
	proved *Stored          // what the proof is about
	places int              // the number of clauses so far

	lower, upper uint64
	model        []bool
	err          error // about a clause
}

// newSolver returns a solver for a formula of about this size.
func newSolver(size wcnf.Size, options Options) *Solver {
	size.Variables = min(max(0, size.Variables), wcnf.MaxVariables)
	size.Hard = min(max(0, size.Hard), mostLiterals)
	size.Soft = min(max(0, size.Soft), mostLiterals)
	size.Literals = min(max(0, size.Literals), mostLiterals)
	s := &Solver{
		options:   options,
		engine:    sat.New(2*size.Variables, int(2*size.Literals+2*size.Hard)),
		random:    rand.New(rand.NewPCG(options.Seed, 0)),
		terms:     make([]term, 0, 3*size.Soft/2),
		softs:     make([]softClause, 0, size.Soft),
		choosy:    true,
		sizeLimit: 2,
		stratum:   math.MaxUint64,
		proof:     options.Proof,
	}
	if s.proof != nil {
		s.engine.SetLog(s.proof)
	}
	if options.Pace != nil {
		s.engine.Pace = options.Pace
	}
	s.declare(size.Variables)
	return s
}

func (s *Solver) declare(variable int) {
	for len(s.variables) <= variable {
		s.variables = append(s.variables, s.newVariable(veripb.Instance, len(s.variables)))
	}
}

func (s *Solver) convert(clause []wcnf.Lit) []sat.Lit {
	s.converted = s.converted[:0]
	for _, lit := range clause {
		if lit == 0 || lit.Var() > wcnf.MaxVariables {
			s.err = fmt.Errorf("the formula has the literal %d; variables run from 1 to %d", lit, wcnf.MaxVariables)
			break
		}
		s.declare(lit.Var())
		converted := s.variables[lit.Var()]
		if lit < 0 {
			converted = converted.Not()
		}
		s.converted = append(s.converted, converted)
	}
	return s.converted
}

// Hard adds a hard clause.
func (s *Solver) Hard(clause []wcnf.Lit) {
	s.places++
	s.engine.AddClause(s.given(), s.convert(clause)...)
	s.engine.Charge(workPerClause + workPerLiteral*len(clause))
}

// Soft adds a soft clause.
func (s *Solver) Soft(weight int64, clause []wcnf.Lit) {
	if weight < 0 {
		s.err = fmt.Errorf("the formula has the negative weight %d", weight)
	}
	converted := s.convert(clause)
	s.places++
	if len(converted) != 1 {
		converted = []sat.Lit{s.standIn(converted)}
	}
	added := term{free: converted[0], weight: uint64(weight)}
	if len(s.softs) < len(s.options.Guide) {
		added.guide = s.options.Guide[len(s.softs)]
	}
	s.addTerm(added)
	s.engine.Charge(workPerSoft)
	s.softStore = append(s.softStore, clause...)
	s.softs = append(s.softs, softClause{s.softStore[len(s.softStore)-len(clause):], uint64(weight)})
}

// standIn returns a literal that is true only if a soft clause is.
func (s *Solver) standIn(clause []sat.Lit) (satisfied sat.Lit) {
	if s.descends { // a search that may give up satisfied clauses at will gets lost among them
		satisfied = s.engine.NewDetermined()
		for _, l := range clause {
			s.engine.AddClause(0, l.Not(), satisfied)
		}
	} else {
		satisfied = s.newVariable(veripb.Soft, s.places)
	}
	s.engine.AddClause(s.given(), append(clause, satisfied.Not())...)
	return satisfied
}

// Err tells of a clause that was not valid.
func (s *Solver) Err() error { return s.err }

// LowerBound is the weight of the cores so far.
func (s *Solver) LowerBound() uint64 { return s.lower }

// Model is the cheapest model of the last search, indexed by variable, or nil; and its cost.
func (s *Solver) Model() (model []bool, cost uint64) { return s.model, s.upper }

// solve searches until it has a proof or is stopped.
func (s *Solver) solve() Status {
	s.model = nil
	s.upper = math.MaxUint64
	if s.rounds == 0 {
		s.lowerStratum()
		if s.options.Anytime {
			s.findAnyModel()
		}
	}
	for s.lower < s.upper {
		switch {
		case s.refuted && s.model == nil:
			return Unsatisfiable
		case s.refuted:
			s.lower = s.upper
			return Optimal
		case s.engine.Stopped():
			return Stopped
		}
		before := s.lower
		if !s.collectCores() {
			return Unsatisfiable
		}
		s.relaxCores()
		if s.lower > before && s.options.OnLowerBound != nil {
			s.options.OnLowerBound(s.lower, s.snapshotProof)
		}
		s.harden()
	}
	return Optimal
}

// keepModel takes the model of a solver's engine if it is the cheapest so far.
func (s *Solver) keepModel(from *Solver) {
	holds := func(lit wcnf.Lit) bool { return from.engine.Value(from.variables[lit.Var()]) == (lit > 0) }
	cost := uint64(0)
	for _, soft := range s.softs {
		if !slices.ContainsFunc(soft.literals, holds) {
			cost += soft.weight
		}
	}
	if cost >= s.upper {
		return
	}
	s.model = make([]bool, len(s.variables))
	s.upper = cost
	for variable, lit := range from.variables {
		s.model[variable] = from.engine.Value(lit)
	}
	if s.options.OnModel != nil {
		s.options.OnModel(s.model, cost)
	}
}
