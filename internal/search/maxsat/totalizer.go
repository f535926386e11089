package maxsat

import (
	"github.com/lzend/lzend/internal/search/sat"
	"github.com/lzend/lzend/internal/search/veripb"
)

// totalizer counts true literals in unary: atLeast[k] is implied once more than k of them are
// true. Outputs are built only when they are asked for.
type totalizer struct {
	inputs      []sat.Lit
	atLeast     []sat.Lit
	left, right *totalizer

	definitions []veripb.Definition // of the outputs, in a proof
	notNegative sat.ID              // "the inputs add up to at least 0"
}

func newTotalizer(inputs []sat.Lit) *totalizer {
	if len(inputs) == 1 {
		return &totalizer{inputs: inputs, atLeast: inputs[:1:1]}
	}
	half := len(inputs) / 2
	return &totalizer{inputs: inputs, left: newTotalizer(inputs[:half]), right: newTotalizer(inputs[half:])}
}

// extend builds the outputs up to "at least count".
func (s *Solver) extend(t *totalizer, count int) {
	count = min(count, len(t.inputs))
	if len(t.atLeast) >= count {
		return
	}
	s.extend(t.left, count)
	s.extend(t.right, count)
	for sum := len(t.atLeast) + 1; sum <= count; sum++ {
		output := s.engine.NewVariable()
		t.atLeast = append(t.atLeast, output)
		if s.proof != nil {
			t.definitions = append(t.definitions, s.proof.Define(output, t.inputs, sum))
		}
		for i := max(0, sum-len(t.right.inputs)); i <= min(sum, len(t.left.inputs)); i++ {
			switch id := s.proveCounting(t, i, sum-i); i {
			case 0:
				s.engine.AddClause(id, output, t.right.atLeast[sum-1].Not())
			case sum:
				s.engine.AddClause(id, output, t.left.atLeast[sum-1].Not())
			default:
				s.engine.AddClause(id, output, t.left.atLeast[i-1].Not(), t.right.atLeast[sum-i-1].Not())
			}
		}
	}
}
