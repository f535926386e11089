package index

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

type plain []byte

func (p plain) Len() int                    { return len(p) }
func (p plain) Slice(start, end int) []byte { return p[start:end] }
func (plain) Ranks() []int32                { return nil }

// history has runs, and copies of earlier stretches.
func history(random *rand.Rand, length int) (text plain) {
	alphabet := 1 + random.IntN(4)
	for len(text) < length {
		symbol := byte(random.IntN(alphabet))
		text = append(text, slices.Repeat([]byte{symbol}, 1+random.IntN(20)/19*random.IntN(40))...)
		if random.IntN(8) == 0 {
			from := random.IntN(len(text))
			text = append(text, text[from:from+random.IntN(len(text)-from)]...)
		}
	}
	return text[:length]
}

func TestSortingByBlocksGivesTheSameIndex(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	build := func(text plain, how splitting) *Index {
		x, err := New(context.Background(), text, 0, Options{Workers: 3, splitting: &how})
		require.NoError(t, err)
		return x
	}
	for i := range 1500 {
		text := history(random, 1+random.IntN(10+i))
		always := splitting{bits: random.IntN(6), mostBlocks: len(text), mostSize: unlimited}
		require.NotNil(t, always.split(text))
		require.Equal(t, build(text, splitting{}), build(text, always), "%v", text)
	}
}

func TestOnlyARepetitiveTextIsSplitIntoBlocks(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	fresh := make([]byte, 100_000)
	_, err := random.Read(fresh)
	require.NoError(t, err)
	usual := usualSplitting(len(fresh))
	require.Nil(t, usual.split(fresh))
	require.Nil(t, usual.split(make([]byte, len(fresh))))
	require.NotNil(t, usual.split(slices.Repeat(fresh[:10_000], 10)))
}
