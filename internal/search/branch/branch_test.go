package branch_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/branch"
	"github.com/lzend/lzend/internal/testenv"
)

func TestItFindsTheExhaustiveOptimumOrStaysBelow(t *testing.T) {
	testenv.Check(t, 600, func(t *rapid.T) {
		c := testenv.DrawCase(t, 32)
		optimum := c.Optimum()
		lower, ends := branch.Search(c.Index, len(c.Text)+1, 1<<30)
		require.Equal(t, optimum, lower)
		require.Len(t, ends, optimum)
		c.RequireParsing(t, ends)
		lower, _ = branch.Search(c.Index, len(c.Text)+1, rapid.IntRange(0, 200).Draw(t, "budget"))
		require.LessOrEqual(t, lower, optimum)
	})
}
