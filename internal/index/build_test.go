package index_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
)

func generated(t *testing.T, family string, size int) string {
	t.Helper()
	text, err := families.Generate(family, families.Parameters{Size: size, Alphabet: 3})
	require.NoError(t, err)
	return string(text)
}

func longHistory(t *testing.T) string {
	t.Helper()
	var text bytes.Buffer
	first := generated(t, families.Random, 5000)
	require.NoError(t, families.History{Copies: 300, Edits: 2}.Write(&text, []byte(first)))
	return text.String()
}

func indexOf(t *testing.T, text string, options index.Options) *index.Index {
	t.Helper()
	x, err := index.New(t.Context(), testenv.Text(t, text), 0, options)
	require.NoError(t, err)
	return x
}

// Long texts are split by several tasks, with the triggers that the index chooses.
func TestALongTextHasTheSameIndexInTwoLevelsAndFarLessMemory(t *testing.T) {
	noTriggers := index.Options{Splitting: &index.Splitting{Trigger: 1}}
	texts := []string{generated(t, "fibonacci", 1_200_000), generated(t, "thue-morse", 300_000), longHistory(t)}
	for _, text := range texts {
		split := indexOf(t, text, index.Options{Workers: 3})
		single := indexOf(t, text, noTriggers)
		require.Less(t, 3*split.Bytes(), single.Bytes())
		require.Equal(t, slices.Collect(single.Windows), slices.Collect(split.Windows))
		require.Equal(t, single.LZ77NoOverlap(), split.LZ77NoOverlap())
		random := rand.New(rand.NewPCG(1, 2))
		for range 2000 {
			e := 1 + random.Int32N(split.N)
			length := 1 + random.Int32N(min(e, 2<<random.IntN(20)))
			require.Equal(t, single.Count(single.Find(e, length)), split.Count(split.Find(e, length)))
			require.Equal(t, single.First(e, length), split.First(e, length))
			require.Equal(t, single.Longest(e), split.Longest(e))
		}
	}
}

func TestALongSingleBlockIsSorted(t *testing.T) {
	text := generated(t, families.Random, 200_000)
	x := naive{indexOf(t, text, index.Options{}), text}
	positions := make([]int32, x.N)
	for i := range positions {
		positions[i] = int32(i + 1)
	}
	numbers, lengths := x.Sort(positions)
	firstOf := func(e int32) int { return bytes.IndexByte([]byte(text[:100]), text[e-1]) }
	for at, shared := range slices.Collect(lengths)[1:] {
		i, j := numbers[at]+1, numbers[at+1]+1
		if x.shared(i, j) != shared || i > shared && firstOf(i-shared) >= firstOf(j-shared) {
			t.Fatalf("%d and %d are out of order", i, j)
		}
	}
}

func TestATextIsRefusedAsSoonAsSplittingShowsItsNeed(t *testing.T) {
	text := testenv.Text(t, generated(t, families.Random, 12_000_000))
	refusal := errors.New("too much")
	var asked []int64
	_, err := index.New(t.Context(), text, 0, index.Options{Workers: 1, Allow: func(bytes int64) error {
		asked = append(asked, bytes)
		return refusal
	}})
	require.ErrorIs(t, err, refusal)
	require.Len(t, asked, 1)
	require.Less(t, asked[0], index.BytesPerSymbol*int64(text.Len())/2)
}
