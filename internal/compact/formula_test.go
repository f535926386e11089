package compact_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/wcnf"
)

func TestRefiningAndTighteningReachTheOptimum(t *testing.T) {
	refined := 0
	testenv.Check(t, 300, func(t *rapid.T) {
		text := oracle.Texts(90).Draw(t, "text")
		explicit := rapid.IntRange(0, 1).Draw(t, "explicit")
		x, err := index.New(t.Context(), testenv.Text(t, text), explicit, index.Options{})
		require.NoError(t, err)
		solve := func(formula wcnf.Formula) []bool {
			solver, status, err := maxsat.Run(t.Context(), formula, maxsat.Options{})
			require.NoError(t, err)
			require.Equal(t, maxsat.Optimal, status)
			model, _ := solver.Model()
			return model
		}
		whole, err := compact.New(t.Context(), x, x.N+1, math.MaxInt64)
		require.NoError(t, err)
		require.True(t, whole.Whole())
		optimum := len(compact.Ends(solve(whole), x.N))

		partial, err := compact.New(t.Context(), x, 1, math.MaxInt64)
		require.NoError(t, err)
		ends := compact.Ends(solve(partial), x.N)
		require.Empty(t, whole.Unserved(ends))
		require.Len(t, ends, optimum)
		for {
			model := solve(struct{ wcnf.Formula }{partial}) // hides that it is lazy
			ends = compact.Ends(model, x.N)
			if len(whole.Unserved(ends)) == 0 {
				break
			}
			refined++
			partial, err = partial.Tighten(t.Context(), model, math.MaxInt64)
			require.NoError(t, err)
		}
		require.Len(t, ends, optimum)
	})
	require.Positive(t, refined)
}

func TestRunsDoNotMakeTheRelaxationQuadratic(t *testing.T) {
	literals := func(n int) int64 {
		x, err := index.New(t.Context(), testenv.Text(t, strings.Repeat("a", n)), 0, index.Options{})
		require.NoError(t, err)
		partial, err := compact.New(t.Context(), x, 32, math.MaxInt64)
		require.NoError(t, err)
		return partial.Size().Literals
	}
	require.Less(t, literals(16_000), 20*literals(2_000))
}
