package solverout

import (
	"bufio"
	"fmt"
	"io"

	"github.com/lzend/lzend/wcnf"
)

// Write prints an answer in the MaxSAT Evaluation's format, its lower bound also as clasp does. The
// model gets a value for at least so many variables.
func Write(w io.Writer, answer wcnf.Answer, variables int) error {
	out := bufio.NewWriter(w)
	if answer.Claim != wcnf.Optimum && answer.LowerBound != 0 {
		fmt.Fprintf(out, "c LB %[1]d\nc Bounds : [%[1]d;*]\n", uint64(answer.LowerBound))
	}
	if answer.HasCost {
		fmt.Fprintf(out, "o %d\n", uint64(answer.Cost))
	}
	for words, claim := range claims {
		if claim == answer.Claim {
			fmt.Fprintf(out, "s %s\n", words)
		}
	}
	if answer.Model != nil {
		fmt.Fprint(out, "v ")
		for variable := 1; variable <= max(variables, len(answer.Model)-1); variable++ {
			bit := byte('0')
			if variable < len(answer.Model) && answer.Model[variable] {
				bit = '1'
			}
			_ = out.WriteByte(bit) // Flush reports a failure
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
