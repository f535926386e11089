package decode

import (
	"cmp"
	"fmt"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// CheckObjective refuses a formula whose soft clauses do not count the phrases of a text of this
// length. It guards an instance that has lost its header.
func CheckObjective(formula wcnf.Formula, text *parsing.Text) error {
	if err := cmp.Or(argument.Need("formula", formula), argument.Need("text", text)); err != nil {
		return err
	}
	if soft := formula.Size().Soft; soft != int64(text.Len()) {
		return fmt.Errorf("the instance is of a text of %s, but this text has %d", safe.Count(soft, "symbol"),
			text.Len())
	}
	objective := &objectiveCheck{seen: make([]bool, text.Len()+1)}
	if err := formula.Emit(objective); err != nil {
		return err
	}
	return objective.err
}

type objectiveCheck struct {
	seen []bool
	err  error
}

func (o *objectiveCheck) Hard([]wcnf.Lit) {}

func (o *objectiveCheck) Soft(weight int64, clause []wcnf.Lit) {
	if weight != 1 || len(clause) != 1 || clause[0] >= 0 || clause[0].Var() >= len(o.seen) || o.seen[clause[0].Var()] {
		o.err = fmt.Errorf("the instance's soft clauses are not -1 to -%d of weight 1, so it does not count phrases",
			len(o.seen)-1)
		return
	}
	o.seen[clause[0].Var()] = true
}

func (o *objectiveCheck) Err() error { return o.err }
