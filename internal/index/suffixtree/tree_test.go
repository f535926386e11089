package suffixtree_test

import (
	"context"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

func TestANodeHoldsTheEndsOfItsStrings(t *testing.T) {
	checked := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		text := "a" + oracle.Repetitive(40).Draw(t, "text")
		tree, err := suffixtree.NewWhole(context.Background(), testenv.Index(t, text, parsing.End))
		require.NoError(t, err)
		for e := int32(1); e <= tree.N; e++ {
			for length := int32(1); length <= tree.Nodes[tree.Above[e]].Depth; length++ {
				var ends []int32
				for j := length; j <= tree.N; j++ {
					if strings.HasSuffix(text[:j], text[e-length:e]) {
						ends = append(ends, j)
					}
				}
				v := tree.Locus(tree.Above[e], length)
				require.Equal(t, ends, slices.Sorted(slices.Values(tree.Ends(v))))
				require.LessOrEqual(t, tree.Shortest(v), length)
				checked++
			}
		}
	})
	require.Positive(t, checked)
}

func TestASampleTakesMemoryForItsLeavesAndNotForItsDepth(t *testing.T) {
	const length = 1 << 20
	x := testenv.Index(t, strings.Repeat("a", length), parsing.End)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	require.NotNil(t, suffixtree.Sample(x, []int32{length - 1, length}, func(int) bool { return true }))
	runtime.ReadMemStats(&after)
	require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(length))
}

func TestTheWholeTreeCanBeStopped(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err := suffixtree.NewWhole(stopped, testenv.Index(t, "abab", parsing.End))
	require.ErrorIs(t, err, context.Canceled)
}
