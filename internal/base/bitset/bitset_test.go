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

func TestBetweenYieldsTheNumbersOfARange(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		const limit = 200
		number := rapid.Int32Range(0, limit)
		set := bitset.New(limit)
		for _, i := range rapid.SliceOf(number).Draw(t, "numbers") {
			set.Add(i)
		}
		from, to := number.Draw(t, "from"), number.Draw(t, "to")+1
		want := slices.DeleteFunc(set.AppendTo([]int32{}, 0), func(i int32) bool { return i < from || i >= to })
		require.Equal(t, want, slices.AppendSeq([]int32{}, set.Between(from, to)))
	})
}
