package flat_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func TestAFinderAgreesWithBinarySearchUpToTheLongestText(t *testing.T) {
	testenv.Check(t, 500, func(t *rapid.T) {
		positions := rapid.Int32Range(1, rapid.SampledFrom([]int32{100, parsing.MaxBytes}).Draw(t, "length"))
		ends := rapid.SliceOfNDistinct(positions, 1, 50, rapid.ID).Draw(t, "ends")
		slices.Sort(ends)
		finder := flat.NewFinder(ends)
		asked := rapid.SliceOf(rapid.Int32Range(1, slices.Max(ends))).Draw(t, "asked")
		for _, position := range append(asked, ends...) {
			want, _ := slices.BinarySearch(ends, position)
			require.Equal(t, want, finder.After(position-1))
			require.Equal(t, want, finder.From(rapid.IntRange(0, want).Draw(t, "known"), position))
		}
	})
}
