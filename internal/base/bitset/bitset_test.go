package bitset_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/testenv"
)

func TestSetsAgreeWithASortedList(t *testing.T) {
	testenv.Check(t, 100, func(t *rapid.T) {
		limit := rapid.SampledFrom([]int32{1, 63, 64, 4095, 4096, 300_000}).Draw(t, "limit")
		number := rapid.Int32Range(0, limit)
		list := rapid.SliceOfNDistinct(number, 1, 40, rapid.ID).Draw(t, "numbers")
		var counted bitset.Counted
		linked := bitset.NewLinked(limit)
		counted.Reset(limit)
		linked.Add(list[0])
		for _, i := range list[1:] {
			counted.Add(i)
			linked.Add(i)
		}
		linked.Remove(list[0])
		list = slices.Sorted(slices.Values(list[1:]))
		require.Equal(t, list, counted.AppendTo(nil, 0))
		require.Equal(t, len(list), int(counted.Count()))

		i := number.Draw(t, "query")
		padded := slices.Concat([]int32{-1}, list, []int32{-1})
		below, has := slices.BinarySearch(list, i)
		upTo, _ := slices.BinarySearch(list, i+1)
		require.Equal(t, has, counted.Has(i))
		require.Equal(t, []int32{int32(below), padded[below], padded[upTo+1]},
			[]int32{counted.Below(i), linked.Before(i), linked.After(i)})
	})
}

func TestRangesAndToggles(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		const limit = 200
		number := rapid.Int32Range(0, limit)
		set := bitset.New(limit)
		from := number.Draw(t, "from")
		to := number.Draw(t, "to")
		toggled := number.Draw(t, "toggled")
		set.AddRange(from, to)
		set.Toggle(toggled)
		for i := range int32(limit + 1) {
			require.Equal(t, (from <= i && i < to) != (i == toggled), set.Has(i))
		}
	})
}

func TestASparseSetAgreesWithASortedList(t *testing.T) {
	var set bitset.Sparse // It is used again, as layouts do.
	testenv.Check(t, 200, func(t *rapid.T) {
		limit := rapid.SampledFrom([]int32{1, 511, 512, 3000, 300_000}).Draw(t, "limit")
		number := rapid.Int32Range(0, limit)
		list := rapid.SliceOfN(number, 1, 60).Draw(t, "numbers")
		set.Reset(limit)
		for _, i := range list {
			set.Add(i)
		}
		list = slices.Compact(slices.Sorted(slices.Values(list)))
		require.Equal(t, len(list), int(set.Count()))
		require.Equal(t, list, set.List())
		for _, i := range []int32{list[0], number.Draw(t, "query")} {
			below, has := slices.BinarySearch(list, i)
			require.Equal(t, has, set.Has(i))
			require.EqualValues(t, below, set.Below(i))
		}
		set.DropPages(func(first int32) bool { return first >= 1024 })
		require.Equal(t, slices.DeleteFunc(list, func(i int32) bool { return i >= 1024 }), set.List())
	})
}
