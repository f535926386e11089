package radix_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/base/radix"
)

func TestItSortsAsComparingDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, length := range []int{0, 1, 100, 5000} {
		for _, width := range []int32{1, 7, 1 << 11, 1 << 12, 1 << 30} {
			pairs := make([]uint64, length)
			for i := range pairs {
				pairs[i] = radix.Pair(1000+random.Int32N(width), int32(i))
			}
			want := slices.Sorted(slices.Values(pairs))
			require.True(t, slices.Equal(want, radix.SortByHigh(pairs, nil)), "%d of width %d", length, width)
		}
	}
	require.Equal(t, []int32{5, 9}, []int32{radix.High(radix.Pair(5, 9)), radix.Low(radix.Pair(5, 9))})
}
