package solverout

import (
	"fmt"
	"io"

	"github.com/lzend/lzend/wcnf"
)

// Write prints an answer in the MaxSAT Evaluation's format, its lower bound as clasp does.
func Write(w io.Writer, answer wcnf.Answer) error {
	var out []byte
	if answer.Claim != wcnf.Optimum && answer.LowerBound > 0 {
		out = fmt.Appendf(out, "c Bounds : [%d;*]\n", answer.LowerBound)
	}
	if answer.HasCost {
		out = fmt.Appendf(out, "o %d\n", answer.Cost)
	}
	for words, claim := range claims {
		if claim == answer.Claim {
			out = fmt.Appendf(out, "s %s\n", words)
		}
	}
	if answer.Model != nil {
		out = append(out, "v "...)
		for _, value := range answer.Model[1:] {
			bit := byte('0')
			if value {
				bit = '1'
			}
			out = append(out, bit)
		}
		out = append(out, '\n')
	}
	_, err := w.Write(out)
	return err
}
