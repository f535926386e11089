package growing_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/testenv"
)

func TestSuccessorsAreLegalAndAllIfNoBandIsTooFull(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.DrawCase(t, 200)
		x := c.Index
		mostSources := rapid.SampledFrom([]int{1, 4, 3 * len(c.Text)}).Draw(t, "sources")
		successors := growing.NewSuccessors(x, mostSources)
		head := growing.New(x, 0)
		whole := growing.New(x, 0)
		for whole.Last < x.N {
			var legal []int32
			for e := whole.Last + 1; e <= x.N; e++ {
				if whole.Allow(whole.Last, e) {
					legal = append(legal, e)
				}
			}
			offered := successors.Append(nil, head, whole.Ends[len(head.Ends):])
			slices.Sort(offered)
			require.Subset(t, legal, offered)
			if mostSources > len(c.Text) {
				require.Equal(t, legal, slices.Compact(offered))
			}
			whole.Append(rapid.SampledFrom(legal).Draw(t, "end"))
			if rapid.Bool().Draw(t, "settled") {
				head.Append(whole.Ends[len(head.Ends)])
			}
		}
	})
}
