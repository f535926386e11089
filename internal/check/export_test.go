package check

import "github.com/lzend/lzend/wcnf"

// CountsJudge returns what a clause of a formula on counts is held against.
func CountsJudge(text Text, bound int32) func([]wcnf.Lit, []Meaning) error {
	finder, err := newFinder(text)
	return func(clause []wcnf.Lit, meanings []Meaning) error {
		if err != nil {
			return err
		}
		return (&countsChecker{finder: finder, bound: bound, meanings: meanings}).hard(clause)
	}
}
