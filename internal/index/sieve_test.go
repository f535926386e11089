package index_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/testenv"
)

func inTurn(tasks int, task func(int) int) bool {
	for i := range tasks {
		task(i)
	}
	return true
}

func TestAWalkMeetsEveryOccurrenceOfInterestInOrder(t *testing.T) {
	met, passed := 0, 0
	testenv.Check(t, 800, func(t *rapid.T) {
		x := drawNaive(t, drawText(t, 600))
		var sieve *index.Sieve
		need := func(int32) int32 { return 0 }
		if rapid.Bool().Draw(t, "sieved") {
			ends := slices.Compact(slices.Concat([]int32{0}, x.drawPositions(t), []int32{x.N}))
			sieve = x.NewSieve(ends, inTurn)
			need = func(j int32) int32 {
				after, _ := slices.BinarySearch(ends, j+x.Explicit)
				return j - ends[after-1] + 1
			}
		}
		e, longest := x.drawString(t)
		walk := x.Walk(sieve, e, longest)
		seen := map[int32]bool{}
		for j, shared := walk.Next(longest); shared >= x.ShortestCopy(); j, shared = walk.Next(longest) {
			require.Less(t, j, e)
			require.False(t, seen[j])
			require.Equal(t, min(longest, x.shared(j, e)), shared)
			seen[j] = true
			longest = max(x.ShortestCopy(), shared-rapid.Int32Range(0, 1).Draw(t, "fall"))
		}
		for j := int32(1); j < e; j++ {
			shared := min(longest, x.shared(j, e))
			require.True(t, seen[j] || shared < max(need(j), x.ShortestCopy()), j)
			if !seen[j] && shared >= x.ShortestCopy() {
				passed++
			}
		}
		met += len(seen)
	})
	require.Greater(t, min(met, passed), 100)
}
