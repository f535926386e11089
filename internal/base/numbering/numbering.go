// Package numbering keeps a tiny instance from demanding gigabytes for its model.
package numbering

import "fmt"

const mostUnusedVariables = 1 << 22

// Check refuses a formula whose variables are numbered too sparsely.
func Check(variables int, literals int64) error {
	if int64(variables) > literals+mostUnusedVariables {
		return fmt.Errorf("it names variable %d, far above its count of literals, %d; renumber its variables",
			variables, literals)
	}
	return nil
}
