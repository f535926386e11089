package maxsat

import (
	"cmp"
	"context"

	"github.com/lzend/lzend/wcnf"
)

// LazyFormula holds some hard clauses back until a model violates them.
type LazyFormula interface {
	// EmitLazily writes the rest. Refine then writes those that a model violates, if any.
	EmitLazily(sink wcnf.Sink) (refine func(model []bool) bool, err error)
}

// Run loads and solves a formula, which may be a LazyFormula. The context ends the loading;
// options.Pace ends the search. Unless Run fails, options.Proof is concluded.
func Run(ctx context.Context, formula wcnf.Formula, options Options) (*Solver, Status, error) {
	solver := newSolver(formula.Size(), options)
	// A proof starts with the number of constraints, and ends with a formula that has them all.
	sink := wcnf.Sink(solver)
	recorded := &recorder{}
	if solver.proof != nil {
		sink = recorded
		solver.proved = &recorded.Stored
	}
	refine := func([]bool) bool { return false }
	var err error
	lazy, isLazy := formula.(LazyFormula)
	if isLazy {
		refine, err = lazy.EmitLazily(wcnf.Until(ctx, sink))
	} else {
		// Hardening trusts a model, which a lazy formula may yet refute, and it has no proof.
		err = formula.Emit(wcnf.Until(ctx, sink))
		solver.hardens = solver.proof == nil
	}
	if solver.proof != nil && err == nil {
		solver.proof.Begin(recorded.constraints)
		err = recorded.Emit(wcnf.Until(ctx, solver))
		recorded.solver = solver
	}
	if err := cmp.Or(err, solver.Err()); err != nil {
		return nil, Stopped, err
	}
	if options.Anytime && !isLazy {
		solver.takeTurns(ctx, formula)
	}
	status := solver.solve()
	for status == Optimal && refine(solver.model) {
		status = solver.solve()
	}
	if solver.proof != nil {
		solver.conclude(status)
	}
	return solver, status, nil
}

// recorder stores a formula. Once it has a solver, it passes hard clauses on too.
type recorder struct {
	Stored
	constraints int
	solver      *Solver
}

func (r *recorder) Hard(clause []wcnf.Lit) {
	r.constraints++
	r.add(hardWeight, clause)
	if r.solver != nil {
		r.solver.Hard(clause)
	}
}

func (r *recorder) Soft(weight int64, clause []wcnf.Lit) {
	r.add(weight, clause)
	if len(clause) != 1 {
		r.constraints++
	}
}

func (r *recorder) Err() error { return nil }

// Answer is what the solver has to say after a run that ended so.
func (s *Solver) Answer(status Status) wcnf.Answer {
	answer := wcnf.Answer{LowerBound: int64(s.lower)}
	if s.model != nil {
		answer.Claim = wcnf.Satisfiable
		answer.Model = s.model
		answer.HasCost = true
		answer.Cost = int64(s.upper)
		answer.LowestCost = int64(s.upper)
	}
	switch status {
	case Optimal:
		answer.Claim = wcnf.Optimum
	case Unsatisfiable:
		answer.Claim = wcnf.Unsatisfiable
	case Stopped:
	}
	return answer
}
