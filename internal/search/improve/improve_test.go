package improve_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
)

func TestAnnealingAndMergingKeepParsingsLegal(t *testing.T) {
	annealed, merged := 0, 0
	testenv.Check(t, 200, func(t *rapid.T) {
		c := testenv.DrawCase(t, 400)
		x, greedy := c.Index, c.Index.Greedy()
		ends := improve.NewAnnealer(x, improve.Candidates(x, greedy), 1, pace.Unlimited).Improve(greedy, improve.Cooling{Sweeps: 30, Hot: 0.3, Cold: 0.05})
		c.RequireParsing(t, ends)
		require.LessOrEqual(t, len(ends), len(greedy))
		annealed += len(greedy) - len(ends)

		resources := lagrange.Resources{Workers: 1, Pace: pace.Unlimited}
		dived, _ := lagrange.New(x, resources).Snapshot().Dive(lagrange.Dive{Steps: 64}, resources)
		best, solved := improve.Merge(x, greedy, [][]int32{dived}, 1<<40, 0, pace.Unlimited)
		c.RequireParsing(t, best)
		require.True(t, solved)
		require.LessOrEqual(t, len(best), min(len(greedy), len(dived)))
		merged += min(len(greedy), len(dived)) - len(best)
	})
	require.Positive(t, annealed)
	require.Positive(t, merged)
}
