package bounds_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/families"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/bounds"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

func always(int) bool { return true }

func requireParsing(t require.TestingT, x *index.Index, text string, variant parsing.Variant, ends []int32) {
	sources, err := x.Sources(ends)
	require.NoError(t, err)
	phrases, err := parsing.New(testenv.Text(t, text), variant, ends, sources)
	require.NoError(t, err)
	require.NoError(t, parsing.Verify(testenv.Text(t, text), variant, phrases))
}
func drawText(t *rapid.T, longest int) (text string, variant parsing.Variant, x *index.Index) {
	text, variant = "a"+oracle.Repetitive(longest).Draw(t, "text"), testenv.Variants().Draw(t, "variant")
	return text, variant, testenv.Index(t, text, variant)
}

func ascend(x *index.Index, workers, steps int) *bounds.Relaxation {
	r := bounds.NewRelaxation(x, workers, always)
	for r.Steps() < steps && r.Ascend() {
		if r.ProofDue() {
			r.Prove()
		}
	}
	r.Prove()
	return r
}

func TestBoundsEncloseTheExhaustiveOptimum(t *testing.T) {
	raised := 0
	testenv.Check(t, 600, func(t *rapid.T) {
		text, variant, x := drawText(t, 32)
		optimum, relaxation := oracle.Optimum(text, variant.Explicit()), ascend(x, 1, 100)
		require.LessOrEqual(t, relaxation.Bound(), optimum)
		require.GreaterOrEqual(t, relaxation.Bound(), x.Floor())
		if relaxation.Bound() > x.Floor() {
			raised++
		}
		requireParsing(t, x, text, variant, relaxation.Fork().Dive(bounds.Descent{Steps: 32, Workers: 1}, always))

		lower, ends := bounds.Branch(x, len(text)+1, 1<<30)
		require.Equal(t, optimum, lower)
		require.Len(t, ends, optimum)
		requireParsing(t, x, text, variant, ends)
		lower, _ = bounds.Branch(x, len(text)+1, rapid.IntRange(0, 200).Draw(t, "budget"))
		require.LessOrEqual(t, lower, optimum)
	})
	require.Greater(t, raised, 50)
}

func TestNoSmallerParsingHasAForbiddenEnd(t *testing.T) {
	forbade := 0
	testenv.Check(t, 300, func(t *rapid.T) {
		text, variant, x := drawText(t, 15)
		size := oracle.Optimum(text, variant.Explicit()) + rapid.IntRange(0, 2).Draw(t, "excess")
		forbidden := ascend(x, 1, 64).Forbidden(size)
		if forbidden == nil {
			return
		}
		for _, ends := range oracle.Parsings(text, variant.Explicit()) {
			if len(ends) < size {
				require.False(t, slices.ContainsFunc(ends, forbidden.Has), ends)
				forbade += len(forbidden.AppendTo(nil, 0))
			}
		}
	})
	require.Positive(t, forbade)
}

func TestAnnealingAndMergingKeepParsingsLegal(t *testing.T) {
	annealed, merged := 0, 0
	testenv.Check(t, 200, func(t *rapid.T) {
		text, variant, x := drawText(t, 400)
		greedy := x.Greedy()
		ends := bounds.NewAnnealer(x, bounds.Candidates(x, greedy), 1, always).Improve(greedy, bounds.Schedule{Sweeps: 30, Hot: 0.3, Cold: 0.05})
		requireParsing(t, x, text, variant, ends)
		require.LessOrEqual(t, len(ends), len(greedy))
		annealed += len(greedy) - len(ends)

		dived := ascend(x, 1, 16).Fork().Dive(bounds.Descent{Steps: 16, Noise: 0.3, Workers: 1}, always)
		best, solved := bounds.Merge(x, greedy, [][]int32{dived}, 1<<40, 0, always)
		requireParsing(t, x, text, variant, best)
		require.True(t, solved)
		require.LessOrEqual(t, len(best), min(len(greedy), len(dived)))
		merged += min(len(greedy), len(dived)) - len(best)
	})
	require.Positive(t, annealed)
	require.Positive(t, merged)
}

func TestTheBoundIsValidAndCloseOnEveryReferenceRow(t *testing.T) {
	testenv.Shared(t, "reference/optima.tsv")
	rows, err := testenv.Optima()
	require.NoError(t, err)
	for i, row := range rows {
		bound := ascend(testenv.Index(t, string(row.Text), row.Variant), 1+i%4, 200).Bound()
		assert.LessOrEqual(t, bound, row.Optimum, row.String())
		assert.GreaterOrEqual(t, bound, row.Optimum*98/100-1, row.String())
	}
}

func TestResumingGoesOnFromTheBoundThatWasReached(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 6000, Alphabet: 4})
	require.NoError(t, err)
	x := testenv.Index(t, string(text), parsing.End)
	prices, reached := ascend(x, 1, 300).Prices()
	resumed := bounds.NewRelaxation(x, 1, always)
	resumed.Resume(prices, x.Greedy())
	require.True(t, resumed.Ascend() && resumed.Prove())
	assert.GreaterOrEqual(t, resumed.Bound(), reached-(reached-x.Floor())/10)
	assert.Less(t, ascend(x, 1, 16).Bound(), reached-(reached-x.Floor())/4)
}
