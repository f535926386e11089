package maxsat

import (
	"github.com/lzend/lzend/internal/search/sat"
	"github.com/lzend/lzend/internal/search/veripb"
)

// The proof of a bound. An output of a totalizer is defined as "at least k of the inputs", from
// which its clauses follow by addition. A core says that its members add up to at least 1, and each
// exposed output strengthens that to "at least 1 plus the outputs". These inequalities, times the
// cores' weights, add up to "the objective is at least the lower bound".

// given returns the id of the formula's next constraint.
func (s *Solver) given() sat.ID {
	if s.proof == nil {
		return 0
	}
	return s.proof.Given()
}

func (s *Solver) newVariable(prefix veripb.Prefix, number int) sat.Lit {
	if s.proof != nil {
		s.proof.Name(veripb.Name{Prefix: prefix, Number: uint32(number)})
	}
	return s.engine.NewVariable()
}

// proveCounting derives "so many on the left and so many on the right make their sum".
func (s *Solver) proveCounting(t *totalizer, left, right int) sat.ID {
	if s.proof == nil {
		return 0
	}
	summands := append(make([]veripb.Summand, 0, 3), veripb.Summand{ID: t.definitions[left+right-1].IfFalse})
	summands = s.appendAtLeast(summands, t.left, left)
	return s.proof.Clause(s.appendAtLeast(summands, t.right, right)...)
}

func (s *Solver) appendAtLeast(summands []veripb.Summand, t *totalizer, count int) []veripb.Summand {
	switch {
	case count == 0:
		return append(summands, s.notNegative(t))
	case t.left == nil: // the input is its own output
		return summands
	}
	return append(summands, veripb.Summand{ID: t.definitions[count-1].IfTrue})
}

func (s *Solver) notNegative(t *totalizer) veripb.Summand {
	if t.left == nil {
		return veripb.Summand{Literal: t.inputs[0]}
	}
	if t.notNegative == 0 {
		t.notNegative = s.proof.Sum(1, s.notNegative(t.left), s.notNegative(t.right))
	}
	return veripb.Summand{ID: t.notNegative}
}

// keepCore returns the core's place among those of the proof.
func (s *Solver) keepCore(c core) int {
	if s.proof != nil {
		s.cores = append(s.cores, veripb.Summand{ID: c.id, Factor: c.weight})
	}
	return len(s.cores) - 1
}

// proveExposed takes the output for count into a core's inequality: count-1 times that, plus the
// output's definition, over count.
func (s *Solver) proveExposed(of *sum, count int) {
	if s.proof != nil {
		kept := &s.cores[of.core]
		kept.ID = s.proof.Sum(count, veripb.Summand{ID: kept.ID, Factor: uint64(count - 1)},
			veripb.Summand{ID: of.definitions[count-1].IfTrue})
	}
}

func (s *Solver) snapshotProof() *veripb.Proof {
	if s.proof == nil {
		return nil
	}
	snapshot := s.proof.Snapshot()
	formula := *s.proved // clauses are only ever appended
	snapshot.Conclude(&formula, s.lower, s.cores)
	return snapshot
}

func (s *Solver) conclude(status Status) {
	if status == Unsatisfiable {
		s.proof.Refute(s.proved, s.engine.Refutation())
		return
	}
	s.proof.Conclude(s.proved, s.lower, s.cores)
	if s.model != nil {
		s.proof.AddModel(s.model, s.upper)
	}
}
