package counts

import (
	"slices"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/sat"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

const (
	// What the engine, the maps and the record of a proof hold, with room to grow.
	bytesPerVariable = 400
	bytesPerAxiom    = 120

	workPerClause = 5000
)

// ledger hands variables and clauses to the engine. With a proof, it also keeps the instance that this is about.
type ledger struct {
	engine    *sat.Solver
	meanings  []check.Meaning // by variable
	variables map[check.Meaning]sat.Lit

	proof    *veripb.Proof // may be nil
	instance maxsat.Stored
	axioms   map[sat.Implication]sat.ID
}

func newLedger(proof *veripb.Proof) *ledger {
	l := &ledger{
		engine: sat.New(0, 0), variables: map[check.Meaning]sat.Lit{}, proof: proof,
		axioms: map[sat.Implication]sat.ID{},
	}
	if proof != nil {
		l.engine.SetLog(proof)
	}
	return l
}

func (l *ledger) bytes() int64 {
	return l.engine.Bytes() + bytesPerVariable*int64(len(l.meanings)) + bytesPerAxiom*int64(len(l.axioms))
}

// variable returns the variable with a meaning, and whether that is new and so has no clauses yet.
func (l *ledger) variable(meaning check.Meaning) (literal sat.Lit, isNew bool) {
	if literal, known := l.variables[meaning]; known {
		return literal, false
	}
	if meaning.Sense == check.Count {
		literal = l.engine.NewDetermined()
	} else {
		literal = l.engine.NewVariable()
	}
	l.variables[meaning] = literal
	l.meanings = append(l.meanings, meaning)
	if l.proof != nil {
		l.proof.Name(veripb.Name{Prefix: veripb.Instance, Number: uint32(len(l.meanings))})
	}
	return literal, true
}

func (l *ledger) add(clause ...sat.Lit) {
	l.engine.AddClause(l.record(clause), clause...)
	l.engine.Charge(workPerClause)
}

// record returns the id of a clause that joins the instance.
func (l *ledger) record(clause []sat.Lit) sat.ID {
	if l.proof == nil {
		return 0
	}
	literals := make([]wcnf.Lit, len(clause))
	for i, literal := range clause {
		literals[i] = wcnf.Lit(literal.Var() + 1)
		if literal != sat.Positive(literal.Var()) {
			literals[i] = -literals[i]
		}
	}
	l.instance.AddHard(literals)
	return l.proof.Given()
}

// conclude ends the proof, once the engine has found that there is no model.
func (l *ledger) conclude() {
	if l.proof != nil {
		l.proof.Refute(&l.instance, l.engine.Refutation())
	}
}

// Axiom returns the id of one of the theory's clauses. Only those that a proof uses become part of the instance.
func (l *ledger) Axiom(clause sat.Implication) sat.ID {
	slices.Sort(clause[:])
	id, known := l.axioms[clause]
	if !known {
		distinct := clause
		id = l.record(slices.Compact(distinct[:]))
		l.axioms[clause] = id
	}
	return id
}
