package check

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/families"
)

func drawTinyBlocks(t *rapid.T, data []byte) *blocks {
	rarity := rapid.IntRange(0, 3).Draw(t, "rarity")
	chosen := triggers{rapid.IntRange(1, 6).Draw(t, "trigger"), math.MaxUint64 >> rarity}
	b, err := sortBlocks(splitAt(data, chosen, math.MaxInt))
	require.NoError(t, err)
	return b
}

func startsByScanning(data []byte, from, to, last int) (starts []int) {
	for offset := range last + 1 {
		if bytes.HasPrefix(data[offset:], data[from:to]) {
			starts = append(starts, offset)
		}
	}
	return starts
}

func TestTinyBlocksGiveTheOccurrencesOfAScan(t *testing.T) {
	testenv.Check(t, 600, func(t *rapid.T) {
		data := []byte("a" + oracle.Repetitive(1500).Draw(t, "text"))
		b := drawTinyBlocks(t, data)
		for range 20 {
			from := rapid.IntRange(0, len(data)-1).Draw(t, "from")
			scale := 1 << rapid.IntRange(1, 9).Draw(t, "scale")
			to := from + rapid.IntRange(1, min(len(data)-from, scale)).Draw(t, "length")
			last := rapid.IntRange(-3, len(data)-1).Draw(t, "last")
			require.Equal(t, startsByScanning(data, from, to, last), slices.Sorted(b.starts(from, to, last)))
		}
	})
}

func TestTinyBlocksGiveTheAgreementOfAScan(t *testing.T) {
	long := 0
	testenv.Check(t, 200, func(t *rapid.T) {
		part := []byte("ab" + oracle.Repetitive(300).Draw(t, "text"))
		part = bytes.Repeat(part, 1+3000/len(part))
		data := slices.Concat(part, []byte("c"), part, part[:len(part)-1], []byte("d"), part)
		b := drawTinyBlocks(t, data)
		for range 10 {
			i := rapid.IntRange(0, 2*len(part)).Draw(t, "earlier")
			j := i + len(part) + rapid.IntRange(0, 1).Draw(t, "shift")
			limit := len(data) - j - rapid.IntRange(0, len(part)-1).Draw(t, "unused")
			alike := 0
			for alike < limit && data[i+alike] == data[j+alike] {
				alike++
			}
			require.Equal(t, []int{alike, alike}, []int{b.agreement(i, j, limit), b.agreement(j, i, limit)})
			long += alike / 2500
		}
	})
	require.Positive(t, long)
}

func TestALongWordIsSplitAndFound(t *testing.T) {
	data, err := families.Generate("fibonacci", families.Parameters{Size: 2 * shortestSplit, Alphabet: 2})
	require.NoError(t, err)
	f, err := newFinder(Text{Problem: Problem{Length: int32(len(data))}, Bytes: data})
	require.NoError(t, err)
	require.Less(t, f.blocks.size, len(data)/20)
	for length := 3; length < len(data); length *= 7 {
		from := len(data) - length
		require.True(t, slices.Equal(startsByScanning(data, from, len(data), from),
			slices.Sorted(f.blocks.starts(from, len(data), from))), length)
	}
}
