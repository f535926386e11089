package index_test

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

// naive is an index with its text, which answers the same questions by searching.
type naive struct {
	*index.Index
	text string
}

// drawNaive often spells the text in symbols of several bytes.
func drawNaive(t *rapid.T, text string) naive {
	symbols := testenv.Text(t, text)
	if rapid.Bool().Draw(t, "wide") {
		var err error
		symbols, err = parsing.NewText([]byte(strings.Map(func(r rune) rune { return r + 0x400 }, text)), parsing.Runes)
		require.NoError(t, err)
	}
	return naive{testenv.DrawIndex(t, symbols, rapid.IntRange(0, 1).Draw(t, "explicit")), text}
}

func drawText(t *rapid.T, longest int) string {
	return "ab" + oracle.Repetitive(longest).Draw(t, "text")
}

func (n naive) shared(i, j int32) (length int32) {
	for length < min(i, j) && n.text[i-length-1] == n.text[j-length-1] {
		length++
	}
	return length
}

func (n naive) occurrences(e, length int32) (ends []int32) {
	for j := length; j <= n.N; j++ {
		if n.text[j-length:j] == n.text[e-length:e] {
			ends = append(ends, j)
		}
	}
	return ends
}

// drawString is as likely to draw a short string as a long one.
func (n naive) drawString(t *rapid.T) (e, length int32) {
	e = rapid.Int32Range(1, n.N).Draw(t, "end")
	return e, rapid.Int32Range(1, min(e, 1<<rapid.IntRange(1, 10).Draw(t, "scale"))).Draw(t, "length")
}

func (n naive) drawPositions(t *rapid.T) []int32 {
	return slices.Sorted(slices.Values(
		rapid.SliceOfNDistinct(rapid.Int32Range(1, n.N), 1, min(40, int(n.N)), rapid.ID).Draw(t, "positions")))
}

func TestOccurrencesAreThoseOfSearchingTheText(t *testing.T) {
	testenv.Check(t, 600, func(t *rapid.T) {
		x := drawNaive(t, drawText(t, 1500))
		for range 10 {
			e, length := x.drawString(t)
			want := x.occurrences(e, length)
			match := x.Find(e, length)
			require.Len(t, want, x.Count(match))
			require.Equal(t, want[0], x.First(e, length))

			shortest := x.ShortestAlike(e, length)
			require.Equal(t, want, x.occurrences(e, shortest))
			require.True(t, shortest == 1 || len(x.occurrences(e, shortest-1)) > len(want))

			last := rapid.Int32Range(0, x.N).Draw(t, "last")
			want = slices.DeleteFunc(want, func(j int32) bool { return j > last })
			got, complete := x.AppendUpTo([]int32{-1}, match, last, len(want))
			require.True(t, complete)
			require.Equal(t, append([]int32{-1}, want...), slices.Sorted(slices.Values(got)))
			_, complete = x.AppendUpTo(nil, match, last, max(0, len(want)-1))
			require.Equal(t, len(want) == 0, complete)

			var inParts, buffer []int32
			for part := range x.UpTo(match, last, &buffer) {
				inParts = append(inParts, part...)
			}
			require.ElementsMatch(t, want, inParts)
			if x.Count(match) <= 64 { // More are only sampled.
				require.Len(t, want, x.RoughlyUpTo(match, last))
			}
		}
	})
}

func TestWordListsHaveTheOccurrencesOfSearchingTheText(t *testing.T) {
	type occurrence struct{ end, number int32 }
	listed := 0
	testenv.Check(t, 300, func(t *rapid.T) {
		x := drawNaive(t, strings.Repeat(drawText(t, 40), 40)+drawText(t, 100))
		first := rapid.Int32Range(1, x.N).Draw(t, "first")
		last := x.N - rapid.Int32Range(0, x.N-first).Draw(t, "left out")
		var wanted []index.Wanted
		var want, got []occurrence
		for number := range int32(8) {
			e, length := x.drawString(t)
			tooLate := rapid.Int32Range(0, x.N).Draw(t, "too late")
			w := index.Wanted{Match: x.Find(e, length), Last: x.N - tooLate, Number: number}
			if !x.RepeatsInWords(w.Match) {
				continue
			}
			wanted = append(wanted, w)
			for _, j := range x.occurrences(e, length) {
				if first <= j && j <= min(last, w.Last) {
					want = append(want, occurrence{j, number})
				}
			}
		}
		x.NewWordLists(wanted).Each(first, last, func(end, number int32) bool {
			got = append(got, occurrence{end, number})
			return true
		})
		inOrder := func(a, b occurrence) int { return int(cmp.Or(a.end-b.end, a.number-b.number)) }
		slices.SortFunc(want, inOrder)
		slices.SortFunc(got, inOrder)
		require.Equal(t, want, got)
		listed += len(got)
	})
	require.Greater(t, listed, 1000)
}

func TestPositionsShareWhatComparingThemGives(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		part := strings.Repeat(drawText(t, 900), rapid.IntRange(1, 30).Draw(t, "copies"))
		x := drawNaive(t, part+"c"+part+part[:len(part)/2]+"d"+part)
		for range 10 {
			j := rapid.Int32Range(2, x.N).Draw(t, "later")
			i := rapid.Int32Range(1, j-1).Draw(t, "earlier")
			if copied := j - int32(len(part)) - 1; copied > 0 && rapid.Bool().Draw(t, "copy") {
				i = copied
			}
			shared := x.shared(i, j)
			require.Equal(t, shared, x.SharedSuffix(j, i))
			require.Equal(t, min(shared, 9), x.CommonSuffix(i, j, 9))
			require.True(t, x.EndAlike(i, j, shared))
			require.False(t, x.EndAlike(i, j, shared+1))

			limit := x.N - j - rapid.Int32Range(0, x.N-j).Draw(t, "unused")
			alike := int32(0)
			for alike < limit && x.text[i+alike] == x.text[j+alike] {
				alike++
			}
			require.Equal(t, []int32{alike, alike}, []int32{x.Agreement(i, j, limit), x.Agreement(j, i, limit)})
		}
	})
}

func TestPhrasesAreAsLongAsSearchingTheTextAllows(t *testing.T) {
	testenv.Check(t, 400, func(t *rapid.T) {
		part := drawText(t, 200)
		text := part + part + "#" + part + part[:len(part)/2] + part
		x := drawNaive(t, text)
		require.Equal(t, oracle.LZ77(text, true), x.LZ77())
		require.Equal(t, oracle.LZ77(text, false), x.LZ77NoOverlap())
		windows := []index.Window{{}}
		var start, freshStart int32 // of the repeats that end at the copy's end
		for e := int32(1); e <= x.N; e++ {
			copyEnd := e - x.Explicit
			for start < copyEnd && !strings.Contains(text[:copyEnd-1], text[start:copyEnd]) {
				start++
			}
			for !strings.Contains(text[:freshStart], text[freshStart:copyEnd]) {
				freshStart++
			}
			require.Equal(t, []int32{copyEnd - start, max(1, e-freshStart)}, []int32{x.Repeated(copyEnd), x.Longest(e)})
			if from := min(start, e-1); from > windows[len(windows)-1].Start {
				windows = append(windows, index.Window{End: e, Start: from})
			}
		}
		require.Equal(t, windows[1:], slices.Collect(x.Windows))

		s := rapid.Int32Range(0, x.N-1).Draw(t, "start")
		furthest := s + 1
		for furthest < x.N && strings.Contains(text[:s], text[s:furthest+1-x.Explicit]) {
			furthest++
		}
		require.Equal(t, furthest, x.Furthest(s))
	})
}

func TestSetsOfEndsKnowWhereAStringOccursAmongThem(t *testing.T) {
	testenv.Check(t, 400, func(t *rapid.T) {
		x := drawNaive(t, drawText(t, 400))
		ends := x.drawPositions(t)
		marks := x.NewMarks()
		for _, e := range ends {
			marks.Add(e)
		}
		marks.Remove(ends[0])
		ends = ends[1:]
		set := x.NewEndSet(ends)
		for range 10 {
			e, length := x.drawString(t)
			want := slices.DeleteFunc(x.occurrences(e, length), func(j int32) bool { return !slices.Contains(ends, j) })
			match := x.Find(e, length)
			require.ElementsMatch(t, want, set.Among(match))
			require.ElementsMatch(t, want, slices.Collect(marks.Among(match)))
			require.Equal(t, slices.Min(append(want, math.MaxInt32)), set.First(match))

			reach := int32(0)
			for _, j := range ends {
				if j != e {
					reach = max(reach, x.shared(j, e))
				}
			}
			require.Equal(t, max(1, reach+x.Explicit), marks.Reach(e+x.Explicit))
		}
	})
}

func TestSortedPositionsAreInTheOrderOfTheirPrefixes(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		x := drawNaive(t, drawText(t, 400))
		positions := x.drawPositions(t)
		// Symbols are ordered by their first occurrences, and the text's start comes before all.
		symbolAt := func(e int32) int { return strings.Index(" "+x.text, (" " + x.text)[e:e+1]) }
		want := slices.SortedFunc(slices.Values(positions), func(i, j int32) int {
			return symbolAt(i-x.shared(i, j)) - symbolAt(j-x.shared(i, j))
		})
		numbers, lengths := x.Sort(positions)
		previous := int32(0)
		for at, shared := range slices.Collect(lengths) {
			require.Equal(t, want[at], positions[numbers[at]])
			require.Equal(t, x.shared(previous, want[at]), shared)
			previous = want[at]
		}
		require.Equal(t, want[len(want)-1], previous)
	})
}

func TestLaterOccurrencesAreCountedInASingleBlock(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		text := drawText(t, 200)
		x := naive{testenv.Index(t, text, parsing.End), text}
		e, length := x.drawString(t)
		var want [4]int32
		for j := e + 1; j <= x.N; j++ {
			for more := range min(x.shared(e, j)-length, 4) {
				want[more]++
			}
		}
		require.Equal(t, want, x.CountLater(e, length, x.N))
	})
}
