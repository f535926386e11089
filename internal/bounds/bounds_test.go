package bounds_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/bounds"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/oracle"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func always(int) bool { return true }

func indexOf(t require.TestingT, text string, variant parsing.Variant) *index.Index {
	x, err := index.New(context.Background(), testenv.Text(t, text).Ranks(), variant.Explicit())
	require.NoError(t, err)
	return x
}

func requireParsing(t require.TestingT, x *index.Index, text string, variant parsing.Variant, ends []int32) {
	sources, err := x.Sources(ends)
	require.NoError(t, err)
	phrases, err := parsing.New(testenv.Text(t, text), variant, ends, sources)
	require.NoError(t, err)
	require.NoError(t, parsing.Verify(testenv.Text(t, text), variant, phrases))
}

func TestBoundsEncloseTheExhaustiveOptimum(t *testing.T) {
	raised := 0
	testenv.Check(t, 600, func(t *rapid.T) {
		text, variant := "a"+oracle.Texts(32).Draw(t, "text"), testenv.Variants().Draw(t, "variant")
		x, optimum := indexOf(t, text, variant), oracle.Optimum(text, variant.Explicit())

		lagrangian := bounds.NewLagrangian(x, always)
		for _, step := range []float64{0.2, 30, 0.05} { // absurd prices must give a valid bound too
			require.True(t, lagrangian.Ascend(100, step, step/50, func(int) {}))
			requireParsing(t, x, text, variant, lagrangian.Dive(20))
		}
		require.LessOrEqual(t, lagrangian.Bound(), optimum)
		if lagrangian.Bound() > x.Floor() {
			raised++
		}

		lower, ends := bounds.Branch(x, len(text)+1, 1<<30)
		require.Equal(t, optimum, lower)
		require.Len(t, ends, optimum)
		requireParsing(t, x, text, variant, ends)
		lower, _ = bounds.Branch(x, len(text)+1, rapid.IntRange(0, 200).Draw(t, "budget"))
		require.LessOrEqual(t, lower, optimum)
	})
	require.Greater(t, raised, 50)
}

func TestAnnealingKeepsParsingsLegal(t *testing.T) {
	improved := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		text, variant := "a"+oracle.Texts(400).Draw(t, "text"), testenv.Variants().Draw(t, "variant")
		x := indexOf(t, text, variant)
		ends := bounds.NewAnnealer(x, 1, always).Improve(x.Greedy(), bounds.Schedule{Sweeps: 30, Hot: 0.3, Cold: 0.05})
		requireParsing(t, x, text, variant, ends)
		require.LessOrEqual(t, len(ends), len(x.Greedy()))
		improved += len(x.Greedy()) - len(ends)
	})
	require.Positive(t, improved)
}

func TestLagrangianIsValidAndCloseOnEveryReferenceRow(t *testing.T) {
	testenv.Shared(t, "reference/optima.tsv")
	rows, err := testenv.Optima()
	require.NoError(t, err)
	for _, row := range rows {
		lagrangian := bounds.NewLagrangian(indexOf(t, string(row.Text), row.Variant), always)
		lagrangian.Ascend(300, 0.2, 0.003, func(int) {})
		assert.LessOrEqual(t, lagrangian.Bound(), row.Optimum, row.String())
		assert.GreaterOrEqual(t, lagrangian.Bound(), row.Optimum*98/100-1, row.String())
	}
}
