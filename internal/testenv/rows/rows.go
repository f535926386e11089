// Package rows helps to test the linear program's rows against their definition.
package rows

import (
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/paths"
)

// Draw returns any row about a text of the given length. It need not be true of parsings.
func Draw(t *rapid.T, length int32) matrix.Row {
	row := matrix.Row{Floor: rapid.Int32Range(-2, 2).Draw(t, "floor")}
	for range rapid.IntRange(0, 4).Draw(t, "terms") {
		var term matrix.Term
		term.Starts.Last = rapid.Int32Range(0, length-1).Draw(t, "last start")
		term.Starts.First = rapid.Int32Range(0, term.Starts.Last).Draw(t, "first start")
		term.Ends = paths.Span{First: rapid.Int32Range(term.Starts.Last+1, length).Draw(t, "first end")}
		term.Ends.Last = rapid.Int32Range(term.Ends.First, length).Draw(t, "last end")
		term.Coefficient = rapid.Int32Range(-3, 3).Draw(t, "coefficient")
		row.Terms = append(row.Terms, term)
	}
	return row
}

// Coefficient returns the number that a row gives to the phrase (start, end].
func Coefficient(row matrix.Row, start, end int32) (sum int32) {
	for _, term := range row.Terms {
		if term.Starts.Has(start) && term.Ends.Has(end) {
			sum += term.Coefficient
		}
	}
	return sum
}
