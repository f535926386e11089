package lagrange

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func endsOf(text, part string) (ends []int32) {
	for j := range len(text) + 1 {
		if strings.HasSuffix(text[:j], part) {
			ends = append(ends, int32(j))
		}
	}
	return ends
}

func TestASeedIsRarerThanItsSuffixAndHasTrueSupplies(t *testing.T) {
	seeds := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		text, x := drawIndex(t, 120)
		r := New(x, Resources{Team: pace.Alone})
		require.True(t, r.separator.seed(r.path))
		for _, c := range r.newConstraints {
			require.True(t, c.S+x.ShortestCopy() <= c.A && c.A <= c.B && c.B+x.Explicit <= x.N, c)
			require.Less(t, len(endsOf(text[:c.A], text[c.S:c.A])), len(endsOf(text[:c.A], text[c.S+1:c.A])), c)
			seeds++
		}
		for _, s := range r.newSupplies {
			c := r.newConstraints[s.Constraint]
			var all []ranges.Supply
			for _, j := range endsOf(text[:c.S], text[c.S:c.A]) {
				all = append(all, c.SupplyAt(x, j, 0, s.Constraint))
			}
			require.Contains(t, all, s)
		}
	})
	require.Greater(t, seeds, 200)
}

func TestSeedsRaiseTheFirstBoundOnDNA(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 100_000, Alphabet: 4})
	require.NoError(t, err)
	x := testenv.Index(t, string(text), parsing.End)
	resources := Resources{Team: pace.Alone}
	seeded := New(x, resources)
	bare := New(x, resources)
	require.True(t, seeded.Seed())
	for seeded.Steps() < roundSteps {
		require.True(t, seeded.Ascend() && bare.Ascend())
	}
	require.Greater(t, 2*(seeded.Evaluate(0).Phrases()-x.Floor()), 3*(bare.Evaluate(0).Phrases()-x.Floor()))
}
