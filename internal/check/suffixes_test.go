package check

import (
	"bytes"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func drawBytes(t *rapid.T, longest int, label string) []byte {
	piece := rapid.SliceOfN(rapid.SampledFrom([]byte{0, 'a', 255}), 1, 6).Draw(t, label)
	return append(bytes.Repeat(piece, rapid.IntRange(0, longest/6).Draw(t, "repeats")), piece[0]^1)
}

func TestEarlyOccurrencesAgainstAScan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data := slices.Concat(drawBytes(t, 4000, "first"), drawBytes(t, 4000, "second"))
		s, err := sortSuffixes(data)
		require.NoError(t, err)
		from := rapid.IntRange(0, len(data)-1).Draw(t, "from")
		pattern := data[from:min(len(data), from+rapid.IntRange(1, 20).Draw(t, "length"))]
		last := rapid.IntRange(-1, len(data)-1).Draw(t, "last")
		var expected []int
		for offset := range last + 1 {
			if bytes.HasPrefix(data[offset:], pattern) {
				expected = append(expected, offset)
			}
		}
		require.Equal(t, expected, slices.Sorted(s.starts(pattern, last)))
	})
}

func TestSuffixesOutOfOrderAreNoticed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data := slices.Concat(drawBytes(t, 30, "first"), drawBytes(t, 30, "second"))
		s, err := sortSuffixes(data)
		require.NoError(t, err)
		order := s.levels[0]
		at := rapid.IntRange(1, len(order)-1).Draw(t, "place")
		order[at-1], order[at] = order[at], order[at-1]
		require.False(t, isSorted(data, order))
	})
}

// In a run, nearly all occurrences are later ones. Spoiling their places shows that none is looked at.
func TestLaterOccurrencesAreNotGoneThrough(t *testing.T) {
	const length = 1 << 16
	s, err := sortSuffixes(bytes.Repeat([]byte("a"), length))
	require.NoError(t, err)
	found := s.starts([]byte("aa"), 3)
	clear(s.levels[0][2*branching : length-2*branching])
	require.Equal(t, []int{0, 1, 2, 3}, slices.Sorted(found))
}
