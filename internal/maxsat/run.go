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
// options.Pace ends the search.
func Run(ctx context.Context, formula wcnf.Formula, options Options) (*Solver, Status, error) {
	solver := New(formula.Size(), options)
	sink := wcnf.Until(ctx, solver)
	refine := func([]bool) bool { return false }
	var err error
	if lazy, isLazy := formula.(LazyFormula); isLazy {
		refine, err = lazy.EmitLazily(sink)
	} else {
		err = formula.Emit(sink)
	}
	if err := cmp.Or(err, solver.Err()); err != nil {
		return nil, Stopped, err
	}
	for {
		if status := solver.Solve(); status != Optimal || !refine(solver.model) {
			return solver, status, nil
		}
	}
}
