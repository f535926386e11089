package positions_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func TestAChoiceHasTheParsingAndTheFirstSourceOfEachEnd(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		x := testenv.DrawCase(t, 300).Index
		greedy := growing.Greedy(x)
		for shortest, chosen := range map[int32][]int32{
			1:  positions.NearParsing(x, greedy, nil, pace.Unlimited),
			18: positions.NearRepeats(x, greedy, math.MaxInt32, 0, pace.Unlimited),
		} {
			require.IsIncreasing(t, chosen)
			require.Positive(t, chosen[0])
			require.Subset(t, chosen, greedy)
			for _, e := range greedy {
				if length := x.Repeated(e - x.Explicit); length >= shortest {
					require.Contains(t, chosen, x.First(e-x.Explicit, length))
				}
			}
		}
	})
}

func TestWithoutRoomOnlyTheKnownPositionsAreChosen(t *testing.T) {
	testenv.Check(t, 50, func(t *rapid.T) {
		x := testenv.DrawCase(t, 300).Index
		require.Equal(t, growing.Greedy(x), positions.NearRepeats(x, growing.Greedy(x), 0, 0, pace.Unlimited))
	})
}

func TestEndsAreLikelyInNewTextAndNotDeepInARepeat(t *testing.T) {
	const length = 1000
	fresh, err := families.Generate(families.Random, families.Parameters{Size: length, Alphabet: 20})
	require.NoError(t, err)
	likely := positions.NearRepeatEnds(testenv.Index(t, string(fresh)+string(fresh)+"#", parsing.End))
	for e := int32(1); e <= 2*length; e++ {
		require.Equal(t, e <= length+positions.Near || e > 2*length-positions.Near, likely.Has(e), e)
	}
}
