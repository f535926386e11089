package veripb

import (
	"cmp"
	"io"
	"strconv"

	"github.com/lzend/lzend/wcnf"
)

// visitor is a sink that numbers the clauses. A hard clause has the zero Name.
type visitor struct {
	visit  func(soft Name, weight int64, clause []wcnf.Lit)
	places uint32
}

func (v *visitor) Hard(clause []wcnf.Lit) {
	v.places++
	v.visit(Name{}, 0, clause)
}

func (v *visitor) Soft(weight int64, clause []wcnf.Lit) {
	v.places++
	v.visit(Name{Soft, v.places}, weight, clause)
}

func (v *visitor) Err() error { return nil }

// WriteOPB writes a formula as a pseudo-Boolean problem. A soft clause of one literal is a term of
// the objective. Any other is a constraint that holds if its variable is true, and that is the term.
func WriteOPB(w io.Writer, formula wcnf.Formula) (err error) {
	line := []byte("min:")
	write := func(ending string) {
		if err == nil {
			_, err = w.Write(append(line, ending...))
		}
		line = line[:0]
	}
	objectiveErr := formula.Emit(&visitor{visit: func(soft Name, weight int64, clause []wcnf.Lit) {
		if soft.Number == 0 {
			return
		}
		line = strconv.AppendInt(append(line, ' '), weight, 10)
		if len(clause) == 1 {
			line = appendLiteral(line, Name{Instance, uint32(clause[0].Var())}, clause[0] > 0)
		} else {
			line = appendLiteral(line, soft, true)
		}
		write("")
	}})
	write(" ;\n")
	constraintsErr := formula.Emit(&visitor{visit: func(soft Name, _ int64, clause []wcnf.Lit) {
		if soft.Number > 0 && len(clause) == 1 {
			return
		}
		for _, l := range clause {
			line = append(appendLiteral(append(line, '1'), Name{Instance, uint32(l.Var())}, l < 0), ' ')
		}
		if soft.Number > 0 {
			line = append(appendLiteral(append(line, '1'), soft, true), ' ')
		}
		write(">= 1 ;\n")
	}})
	return cmp.Or(err, objectiveErr, constraintsErr)
}
