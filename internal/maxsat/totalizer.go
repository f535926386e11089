package maxsat

import "github.com/lzend/lzend/internal/sat"

// totalizer counts true literals in unary: atLeast[k] is implied once more than k of them are
// true. Outputs are built only when they are asked for.
type totalizer struct {
	inputs      int
	atLeast     []sat.Lit
	left, right *totalizer
}

func newTotalizer(inputs []sat.Lit) *totalizer {
	if len(inputs) == 1 {
		return &totalizer{inputs: 1, atLeast: inputs[:1:1]}
	}
	half := len(inputs) / 2
	return &totalizer{inputs: len(inputs), left: newTotalizer(inputs[:half]), right: newTotalizer(inputs[half:])}
}

// extend builds the outputs up to "at least count".
func (t *totalizer) extend(s *sat.Solver, count int) {
	count = min(count, t.inputs)
	if len(t.atLeast) >= count {
		return
	}
	t.left.extend(s, count)
	t.right.extend(s, count)
	for sum := len(t.atLeast) + 1; sum <= count; sum++ {
		output := s.NewVariable()
		t.atLeast = append(t.atLeast, output)
		for i := max(0, sum-t.right.inputs); i <= min(sum, t.left.inputs); i++ {
			switch i {
			case 0:
				s.AddClause(output, t.right.atLeast[sum-1].Not())
			case sum:
				s.AddClause(output, t.left.atLeast[sum-1].Not())
			default:
				s.AddClause(output, t.left.atLeast[i-1].Not(), t.right.atLeast[sum-i-1].Not())
			}
		}
	}
}
