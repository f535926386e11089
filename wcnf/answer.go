package wcnf

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/safe"
)

// Claim is what a solver says of its own result.
type Claim int

// The claims.
const (
	Unknown Claim = iota
	Satisfiable
	Optimum
	Unsatisfiable
)

// Answer is what a solver said. Nothing in it has been checked; see [Answer.Check].
type Answer struct {
	Claim      Claim
	Model      []bool // the last complete one, indexed by variable; nil if there is none
	CutOff     bool   // the output ends with an incomplete or garbled model
	HasCost    bool
	Cost       int64  // the last one announced
	LowestCost int64  // of those announced
	LowerBound int64  // the best one announced on the way
	Complaint  string // an error message found among the output
	GaveUp     bool   // the solver says that it stopped at a limit of its own
}

// ErrNoModel is the cause of an error about an answer that is not wrong but holds no model.
var ErrNoModel = errors.New("printed no model")

// Check returns the cost of the model, if it satisfies the hard clauses and agrees with all else that the solver said.
// An error's text is worded to follow the solver's name.
func (a *Answer) Check(formula Formula) (int64, error) {
	if err := cmp.Or(argument.Need("answer", a), argument.Need("formula", formula)); err != nil {
		return 0, err
	}
	switch {
	case a.Model == nil && a.CutOff:
		return 0, fmt.Errorf("%w that is complete: it is cut off or garbled, or not for an instance of %s",
			ErrNoModel, safe.Count(formula.Size().Variables, "variable"))
	case a.Model == nil && a.Claim == Optimum:
		return 0, fmt.Errorf("reported an optimum but %w", ErrNoModel)
	case a.Model == nil:
		return 0, ErrNoModel
	case len(a.Model) <= formula.Size().Variables:
		return 0, fmt.Errorf("gave a model of fewer than the %s", safe.Count(formula.Size().Variables, "variable"))
	}
	judge := &modelJudge{model: a.Model}
	if err := formula.Emit(judge); err != nil && judge.violated == nil {
		return 0, err
	}
	if judge.violated != nil {
		return 0, judge.violated
	}
	return judge.cost, a.checkCost(uint64(judge.cost))
}

func (a *Answer) checkCost(cost uint64) error {
	// An interrupted solver may have announced a cost without the model, or the reverse.
	finished := a.Claim == Optimum || a.Claim == Satisfiable && !a.CutOff
	switch {
	case finished && a.HasCost && uint64(a.Cost) != cost:
		return fmt.Errorf("reported the cost %d, but its model costs %d", uint64(a.Cost), cost)
	case a.Claim == Optimum && a.HasCost && uint64(a.LowestCost) < cost:
		return fmt.Errorf("reported the optimum %d after announcing the cost %d", cost, uint64(a.LowestCost))
	case a.Claim == Optimum && a.CutOff && !a.HasCost:
		return errors.New("reported an optimum, but its last model is cut off")
	case uint64(a.LowerBound) > cost:
		return fmt.Errorf("reported the lower bound %d, but its model costs %d", uint64(a.LowerBound), cost)
	}
	return nil
}

type modelJudge struct {
	model    []bool
	hard     int64
	cost     int64
	violated error
}

func (j *modelJudge) holds(lit Lit) bool {
	return lit.Var() < len(j.model) && j.model[lit.Var()] == (lit > 0)
}

func (j *modelJudge) Hard(clause []Lit) {
	j.hard++
	if j.violated == nil && !slices.ContainsFunc(clause, j.holds) {
		j.violated = fmt.Errorf("printed an invalid model: it violates hard clause %d", j.hard)
	}
}

func (j *modelJudge) Soft(weight int64, clause []Lit) {
	if !slices.ContainsFunc(clause, j.holds) {
		j.cost += weight
	}
}

func (j *modelJudge) Err() error { return j.violated }
