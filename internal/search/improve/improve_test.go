package improve_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/internal/testenv"
)

var unlimited = improve.Effort{Budget: 1 << 40, LargestPart: 1 << 20, Pace: pace.Unlimited}

func TestRoundingFindsTheOptimumAmongTheEndsInDoubt(t *testing.T) {
	gained := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		c := testenv.DrawCase(t, 30)
		greedy := growing.Greedy(c.Index)
		var doubtful, arbitrary []paths.Share
		for e := int32(1); e <= c.Index.N; e++ {
			doubtful = append(doubtful, paths.Share{Position: e, Value: 0.5})
			arbitrary = append(arbitrary, paths.Share{Position: e, Value: rapid.Float32Range(0, 1).Draw(t, "share")})
		}
		ends := improve.Round(c.Index, greedy, doubtful, 0.1, unlimited).Ends
		c.RequireParsing(t, ends)
		require.Len(t, ends, c.Optimum())
		gained += len(greedy) - len(ends)

		ends = improve.Round(c.Index, greedy, arbitrary, 0.3, unlimited).Ends
		c.RequireParsing(t, ends)
		require.LessOrEqual(t, len(ends), len(greedy))
	})
	require.Positive(t, gained)
}

func TestAnnealingAndMergingKeepParsingsLegal(t *testing.T) {
	annealed := 0
	merged := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		c := testenv.DrawCase(t, 400)
		x := c.Index
		greedy := growing.Greedy(c.Index)
		candidates := positions.NearParsing(x, greedy, nil, pace.Unlimited)
		ends := improve.NewAnnealer(x, candidates, 1, pace.Unlimited).Improve(greedy,
			improve.Cooling{Sweeps: 30, Hot: 0.3, Cold: 0.05})
		c.RequireParsing(t, ends)
		require.LessOrEqual(t, len(ends), len(greedy))
		annealed += len(greedy) - len(ends)

		other := improve.LookAhead(x, unhurried, pace.Unlimited)
		outcome := improve.Merge(x, greedy, [][]int32{other}, unlimited)
		best := outcome.Ends
		c.RequireParsing(t, best)
		require.Zero(t, outcome.Unsolved)
		require.LessOrEqual(t, len(best), min(len(greedy), len(other)))
		merged += min(len(greedy), len(other)) - len(best)
	})
	require.Positive(t, annealed)
	require.Positive(t, merged)
}
