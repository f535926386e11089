package index_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/testenv"
)

func TestSuccessorsAreLegalAndAllIfNoBandIsTooFull(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.DrawCase(t, 200)
		x := c.Index
		mostSources := rapid.SampledFrom([]int{1, 4, 3 * len(c.Text)}).Draw(t, "sources")
		successors := x.NewSuccessors(mostSources)
		head := x.NewPartial(0)
		whole := x.NewPartial(0)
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

func TestEarlierOccurrencesAreThoseOfSearchingTheText(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		c := testenv.DrawCase(t, 3000)
		x := c.Index
		e := rapid.Int32Range(1, x.N).Draw(t, "end")
		length := rapid.Int32Range(1, min(e, 5)).Draw(t, "length")
		last := rapid.Int32Range(0, x.N).Draw(t, "last")
		var want []int32
		for j := int32(1); j <= last; j++ {
			if strings.HasSuffix(c.Text[:j], c.Text[e-length:e]) {
				want = append(want, j)
			}
		}
		got, complete := x.AppendEarlier(nil, e, length, last, len(want))
		require.True(t, complete)
		require.ElementsMatch(t, want, got)
		if len(want) > 0 {
			_, complete = x.AppendEarlier(nil, e, length, last, len(want)-1)
			require.False(t, complete)
		}
		from, to := x.RanksOf(e, length)
		listed := slices.Clone(x.PositionsUpTo(from, to, last, math.MaxInt))
		require.ElementsMatch(t, want, slices.DeleteFunc(listed, func(j int32) bool { return j > last }))
	})
}
