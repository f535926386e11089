package optima_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/optima"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

func newList(c testenv.Case, most int) *optima.List {
	return optima.New(c.Index, most, func(ends []int32) error {
		_, err := c.Index.Sources(ends)
		return err
	})
}

func TestTheListHasTheOptimaOfExhaustiveSearch(t *testing.T) {
	moved, solved := 0, 0
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.DrawCase(t, 14)
		optimum := c.Optimum()
		want := slices.DeleteFunc(oracle.Parsings(c.Text, c.Variant.Explicit()), func(ends []int32) bool {
			return len(ends) > optimum
		})
		list := newList(c, math.MaxInt)
		require.NoError(t, list.Add(want[0]))
		list.MoveEnds(pace.Unlimited)
		require.Subset(t, want, list.Found())
		moved += len(list.Found()) - 1
		solved += len(want) - len(list.Found())

		formula, err := compact.New(t.Context(), c.Index, 2, math.MaxInt64)
		require.NoError(t, err)
		all, err := list.Complete(t.Context(), formula, 0, pace.Unlimited)
		require.NoError(t, err)
		require.True(t, all)
		require.ElementsMatch(t, want, list.Found())
	})
	require.Positive(t, min(moved, solved))
}

func TestTheListTakesOnlyNewLegalParsingsWhileItHasRoom(t *testing.T) {
	list := newList(testenv.NewCase(t, "ababab", parsing.End), 2)
	require.Error(t, list.Add([]int32{1, 3, 5, 6}))
	for _, ends := range [][]int32{{1, 2, 4, 6}, {1, 2, 4, 6}, {1, 2, 3, 4, 6}, {1, 2, 4, 5, 6}} {
		require.NoError(t, list.Add(ends))
	}
	require.Equal(t, [][]int32{{1, 2, 4, 6}, {1, 2, 3, 4, 6}}, list.Found())
	require.True(t, list.IsFull())
}
