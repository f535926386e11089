// Package numbering keeps a tiny instance from demanding gigabytes for its model.
package numbering

import (
	"fmt"

	"github.com/lzend/lzend/internal/files/safe"
)

const mostUnusedVariables = 1 << 22

// Check refuses a formula whose variables are numbered too sparsely.
func Check(variables int, literals int64) error {
	if int64(variables) > literals+mostUnusedVariables {
		return fmt.Errorf("it names variable %d but has only %s; renumber its variables", variables, safe.Count(literals, "literal"))
	}
	return nil
}
