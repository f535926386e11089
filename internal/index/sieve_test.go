package index_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
)

func commonSuffix(text string, a, b int32) (length int32) {
	for length < min(a, b) && text[a-length-1] == text[b-length-1] {
		length++
	}
	return length
}

func TestAWalkMeetsEveryOccurrenceOfInterestInOrder(t *testing.T) {
	met := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		text := "ab" + oracle.Repetitive(600).Draw(t, "text")
		x := testenv.Index(t, text, testenv.Variants().Draw(t, "variant"))
		spread := rapid.Int32Range(1, 40).Draw(t, "spread")
		need := func(position int32) int32 { return 1 + position*7919%spread }
		sieve := x.NewSieve()
		sieve.Set(0, x.N, need)
		sieve.Complete()

		e := rapid.Int32Range(1, x.N).Draw(t, "end")
		longest := rapid.Int32Range(1, e).Draw(t, "longest")
		walk := sieve.Walk(e, longest)
		seen := map[int32]bool{}
		last := longest
		for j, shared := walk.Next(longest); shared >= x.ShortestCopy(); j, shared = walk.Next(longest) {
			require.Less(t, j, e)
			require.Equal(t, min(longest, commonSuffix(text, j, e)), shared)
			require.LessOrEqual(t, shared, last)
			seen[j] = true
			last = shared
		}
		for j := int32(1); j < e; j++ {
			require.True(t, seen[j] || min(longest, commonSuffix(text, j, e)) < max(need(j), x.ShortestCopy()), j)
		}
		met += len(seen)
	})
	require.Greater(t, met, 200)
}
