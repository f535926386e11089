package index_test

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func build(t require.TestingT, text *parsing.Text, explicit int) *index.Index {
	x, err := index.New(context.Background(), text, explicit, index.Options{})
	require.NoError(t, err)
	return x
}

// widened spells a text in symbols of several bytes.
func widened(t require.TestingT, text string) *parsing.Text {
	wide, err := parsing.NewText([]byte(strings.Map(func(r rune) rune { return r + 0x400 }, text)), parsing.Runes)
	require.NoError(t, err)
	return wide
}

func TestTheIndexAgreesWithSearchingTheText(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		text := "a" + oracle.Repetitive(900).Draw(t, "text")
		symbols := testenv.Text(t, text)
		if rapid.Bool().Draw(t, "wide") {
			symbols = widened(t, text)
		}
		x := build(t, symbols, 0)
		require.Equal(t, oracle.LZ77(text, true), x.LZ77())
		require.Equal(t, oracle.LZ77(text, false), x.LZ77NoOverlap())
		for range 20 {
			e := rapid.IntRange(1, len(text)).Draw(t, "end")
			length := rapid.IntRange(1, e).Draw(t, "length")
			var want []int32
			for j := length; j <= len(text); j++ {
				if text[j-length:j] == text[e-length:e] {
					want = append(want, int32(j))
				}
			}
			require.Equal(t, want, slices.Sorted(slices.Values(x.Occurrences(int32(e), int32(length)))))
			require.Equal(t, want[0], x.First(int32(e), int32(length)))

			longest := 1
			for longest < e && strings.Contains(text[:e-longest-1], text[e-longest-1:e]) {
				longest++
			}
			require.EqualValues(t, longest, x.Longest(int32(e)))
			furthest := e
			for furthest < len(text) && strings.Contains(text[:e-1], text[e-1:furthest+1]) {
				furthest++
			}
			require.EqualValues(t, furthest, x.Furthest(int32(e-1)))

			other := rapid.IntRange(0, e).Draw(t, "other")
			alike := 0
			for e+alike < len(text) && text[other+alike] == text[e+alike] {
				alike++
			}
			require.EqualValues(t, alike, x.Agreement(int32(other), int32(e), int32(len(text)-e)))
		}
	})
}

func TestGreedyAndItsWindows(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		text := "a" + oracle.Repetitive(400).Draw(t, "text")
		explicit := rapid.IntRange(0, 1).Draw(t, "explicit")
		x := build(t, testenv.Text(t, text), explicit)
		require.Equal(t, oracle.Greedy(text, explicit), x.Greedy())
		for w := range x.Windows {
			require.LessOrEqual(t, w.Start, w.End-x.Longest(w.End))
		}
		x = build(t, testenv.Text(t, text+text+"#"+text+text[:len(text)/2]+text), explicit)
		want := []index.Window{{}}
		for e := int32(1); e <= x.N; e++ {
			if start := e - max(1, x.Repeated(e-x.Explicit)+x.Explicit); start > want[len(want)-1].Start {
				want = append(want, index.Window{End: e, Start: start})
			}
		}
		require.Equal(t, want[1:], slices.Collect(x.Windows))
	})
}

func TestGreedyInLongRepeatsIsWhatTryingEachEndGives(t *testing.T) {
	testenv.Check(t, 60, func(t *rapid.T) {
		first, err := families.Generate(families.Random,
			families.Parameters{Size: rapid.IntRange(50, 2000).Draw(t, "size"), Alphabet: 3})
		require.NoError(t, err)
		var text bytes.Buffer
		history := families.History{
			Copies: rapid.IntRange(2, 30).Draw(t, "copies"), Edits: rapid.IntRange(0, 3).Draw(t, "edits"),
		}
		require.NoError(t, history.Write(&text, first))
		requireGreedyByTrying(t, text.String())
	})
}

func TestGreedyInLongRunsIsWhatTryingEachEndGives(t *testing.T) {
	testenv.Check(t, 150, func(t *rapid.T) {
		periods := rapid.SliceOfN(rapid.StringMatching("[ab]{1,5}"), 1, 2).Draw(t, "periods")
		var text strings.Builder
		for range rapid.IntRange(2, 30).Draw(t, "runs") {
			run := strings.Repeat(rapid.SampledFrom(periods).Draw(t, "period"), 600)
			phase := rapid.IntRange(0, 2).Draw(t, "phase")
			text.WriteString(run[phase:][:rapid.SampledFrom(runLengths).Draw(t, "length")])
			text.WriteString(rapid.StringMatching("[bc]{1,2}").Draw(t, "between"))
		}
		requireGreedyByTrying(t, text.String())
	})
}

// runLengths repeat, so that some copies which begin before a run are legal.
var runLengths = []int{127, 128, 129, 131, 200, 201, 300, 303, 450, 590}

func requireGreedyByTrying(t *rapid.T, text string) {
	x := build(t, testenv.Text(t, text), rapid.IntRange(0, 1).Draw(t, "explicit"))
	marks := x.NewMarks()
	s := int32(0)
	for _, e := range x.Greedy() {
		want := x.Furthest(s)
		for !marks.Allow(s, want) {
			want--
		}
		require.Equal(t, want, e)
		marks.Add(e)
		s = e
	}
}

func TestLongTextsAreSorted(t *testing.T) {
	for _, family := range []string{"fibonacci", "paper-folding", families.Random} {
		text, err := families.Generate(family, families.Parameters{Size: 200_000, Alphabet: 3})
		require.NoError(t, err)
		x := build(t, testenv.Text(t, string(text)), 0)
		// By induction, it is enough that the last symbols are in order, and then the prefixes before them.
		key := func(e int32) []int32 {
			if e == 1 {
				return []int32{int32(bytes.IndexByte(text, text[0])), -1}
			}
			return []int32{int32(bytes.IndexByte(text, text[e-1])), x.Rank(e - 1)}
		}
		require.True(t, slices.IsSortedFunc(x.Order(), func(a, b int32) int {
			return slices.Compare(key(a), key(b))
		}), family)
		for rank, e := range x.Order() {
			require.EqualValues(t, rank, x.Rank(e))
		}
	}
}

func TestEarlierYieldsTheLongestMatchesFirst(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		text := "a" + oracle.Repetitive(200).Draw(t, "text")
		x := build(t, testenv.Text(t, text), 0)
		e := rapid.Int32Range(1, int32(len(text))).Draw(t, "end")
		want := map[int32]int32{}
		got := map[int32]int32{}
		last := e
		for j := int32(1); j < e; j++ {
			for length := int32(1); length <= j && text[j-length] == text[e-length]; length++ {
				want[j] = length
			}
		}
		for j, shared := range x.Earlier(e, x.N+1) {
			require.LessOrEqual(t, shared, last)
			got[j] = shared
			last = shared
		}
		require.Equal(t, want, got)
		for j := range x.Earlier(e, 4) {
			require.InDelta(t, x.Rank(e), x.Rank(j), 3)
		}
	})
}

func TestEndsAreLikelyInNewTextAndNotDeepInARepeat(t *testing.T) {
	const length = 1000
	fresh, err := families.Generate(families.Random, families.Parameters{Size: length, Alphabet: 20})
	require.NoError(t, err)
	likely := build(t, testenv.Text(t, string(fresh)+string(fresh)+"#"), 0).NearRepeatEnds()
	for e := int32(1); e <= 2*length; e++ {
		require.Equal(t, e <= length+index.Near || e > 2*length-index.Near, likely.Has(e), e)
	}
}

func TestEveryBitOfASeedChangesTheNoise(t *testing.T) {
	noise := func(seed uint64) [3]float32 {
		return [3]float32{index.Noise(1, seed), index.Noise(2, seed), index.Noise(3, seed)}
	}
	for bit := range 64 {
		require.NotEqual(t, noise(0), noise(1<<bit), bit)
	}
}
