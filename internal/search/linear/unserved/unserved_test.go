package unserved_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/linear/unserved"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func pathOf(ends []int32) (columns []matrix.Column) {
	start := int32(0)
	for _, e := range ends {
		columns = append(columns, matrix.Column{Start: start, End: e, Share: 1})
		start = e
	}
	return columns
}

func separate(t require.TestingT, c testenv.Case, ends []int32) []ranges.Constraint {
	search := unserved.Search{
		Index: c.Index, Columns: pathOf(ends), Tolerance: 0.01, Budget: math.MaxInt32, MostOccurrences: math.MaxInt32,
	}
	found, going := search.Separate(testenv.Team(2))
	require.True(t, going)
	return found
}

func TestALegalParsingViolatesNothing(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.DrawCase(t, 120)
		require.Empty(t, separate(t, c, growing.Greedy(c.Index)))
	})
}

func TestAnIllegalPathGetsConstraintsThatItViolates(t *testing.T) {
	illegal := map[parsing.Variant]int{}
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.DrawCase(t, 120)
		var ends []int32
		for e := int32(0); e < c.Index.N; ends = append(ends, e) {
			e = c.Index.Furthest(e)
		}
		found := separate(t, c, ends)
		illegal[c.Variant] += min(1, len(found))
		for _, constraint := range found {
			demands, supplies := 0, 0
			for i, r := range constraint.Rectangles(c.Index, 0) {
				taken := slices.ContainsFunc(pathOf(ends), func(p matrix.Column) bool {
					return r.Holds(p.Start, p.End)
				})
				switch {
				case taken && i == 0:
					demands++
				case taken:
					supplies++
				}
			}
			require.Equal(t, []int{1, 0}, []int{demands, supplies}, "%+v", constraint.Extent)
		}
	})
	assert.Greater(t, min(illegal[parsing.End], illegal[parsing.KN]), 10)
}
