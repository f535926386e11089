package positions_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/internal/testenv"
)

func TestAChoiceHasTheParsingAndTheFirstSourceOfEachEnd(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		x := testenv.DrawCase(t, 300).Index
		greedy := x.Greedy()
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
		require.Equal(t, x.Greedy(), positions.NearRepeats(x, x.Greedy(), 0, 0, pace.Unlimited))
	})
}
