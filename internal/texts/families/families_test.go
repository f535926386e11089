package families_test

import (
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/texts/families"
)

func TestWordsBeginAsTheyShould(t *testing.T) {
	for family, want := range map[string]string{
		"fibonacci": "abaababaabaababa", "thue-morse": "abbabaabbaababba", "period-doubling": "abaaabababaaabaa",
		"paper-folding": "aabaabbaaabbabba", "tribonacci": "abacabaabacababa",
	} {
		for length := range len(want) + 1 {
			word, err := families.Generate(family, families.Parameters{Size: length, Alphabet: 2})
			require.NoError(t, err)
			assert.Equal(t, want[:length], string(word), family)
		}
	}
}

func TestAllCountsThePartitions(t *testing.T) {
	for alphabet, want := range map[int]int{1: 1, 2: 32, 3: 122, 6: 203, 9: 203} {
		var out strings.Builder
		require.NoError(t, families.WriteAll(&out, families.Parameters{Size: 6, Alphabet: alphabet}))
		words := strings.Fields(out.String())
		assert.Len(t, words, want)
		assert.IsIncreasing(t, words)
	}
}

func TestAHistoryStartsWithItsTextAndStaysText(t *testing.T) {
	first := strings.Repeat("Grüße aus Köln, ", 5)
	write := func(history families.History) string {
		var out strings.Builder
		require.NoError(t, history.Write(&out, []byte(first)))
		return out.String()
	}
	history := write(families.History{Copies: 200, Edits: 3, Seed: 1})
	assert.True(t, strings.HasPrefix(history, first))
	assert.True(t, utf8.ValidString(history))
	assert.Equal(t, 1, strings.Count(history, first))
	assert.InDelta(t, 180*len(first), len(history), float64(20*len(first)))
	assert.Equal(t, history, write(families.History{Copies: 200, Edits: 3, Seed: 1}))
	assert.NotEqual(t, history, write(families.History{Copies: 200, Edits: 3, Seed: 2}))
	assert.Equal(t, strings.Repeat(first, 3), write(families.History{Copies: 3}))
	require.NoError(t, families.History{Copies: 50, Edits: 9}.Write(io.Discard, []byte("ä")))
	require.ErrorContains(t, families.History{Copies: 1 << 28}.Check([]byte(first)), "limit")
}
