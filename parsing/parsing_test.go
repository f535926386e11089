package parsing_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

func endsOf(phrases parsing.Parsing) []int32 {
	ends := []int32{}
	for _, phrase := range phrases {
		ends = append(ends, int32(phrase.Start+phrase.Length))
	}
	return ends
}

func TestGreedyAndLZ77MatchTheDefinitions(t *testing.T) {
	testenv.Check(t, 600, func(t *rapid.T) {
		text := oracle.Texts(150).Draw(t, "text")
		variant := testenv.Variants().Draw(t, "variant")
		greedy, err := parsing.Greedy(testenv.Text(t, text), variant)
		require.NoError(t, err)
		require.Equal(t, oracle.Greedy(text, variant.Explicit()), endsOf(greedy))
		z, zNo, err := parsing.LZ77(testenv.Text(t, text))
		require.NoError(t, err)
		require.Equal(t, []int{oracle.LZ77(text, true), oracle.LZ77(text, false)}, []int{z, zNo})
	})
}

func TestAlphabetsWiderThanAByte(t *testing.T) {
	testenv.Check(t, 30, func(t *rapid.T) {
		text := oracle.Texts(80).Draw(t, "text")
		unique := rapid.SampledFrom([]int{255, 300, 66000}).Draw(t, "unique")
		var tokens strings.Builder
		for i := range unique {
			fmt.Fprintf(&tokens, "%d ", i)
		}
		made, err := parsing.NewText([]byte(tokens.String()+strings.Join(strings.Split(text, ""), "\r\n")),
			parsing.Tokens)
		require.NoError(t, err)
		greedy, err := parsing.Greedy(made, parsing.End)
		require.NoError(t, err)
		require.Len(t, greedy, unique+len(oracle.Greedy(text, 0)))
	})
}

func TestGreedyKNOfWholeFiles(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "reference/greedy-kn.tsv"))
	require.NoError(t, err)
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		var file string
		var length, size int
		_, err := fmt.Sscan(line, &file, &length, &size)
		require.NoError(t, err)
		data, err := os.ReadFile(testenv.Shared(t, "corpus/"+file))
		require.NoError(t, err)
		greedy, err := parsing.Greedy(testenv.Text(t, string(data)), parsing.KN)
		require.NoError(t, err)
		assert.Len(t, endsOf(greedy), size, file)
	}
}

func TestVerifyAcceptsOnlyParsings(t *testing.T) {
	testenv.Check(t, 3000, func(t *rapid.T) {
		text := oracle.Texts(7).Draw(t, "text")
		variant := testenv.Variants().Draw(t, "variant")
		var phrases parsing.Parsing
		for start := 0; start < len(text); {
			phrase := parsing.Phrase{
				Start: start, Length: rapid.IntRange(1, len(text)-start).Draw(t, "length"), Source: parsing.NoSource,
			}
			if phrase.Length > 1 {
				phrase.Source = rapid.IntRange(0, start).Draw(t, "source")
			}
			phrases = append(phrases, phrase)
			start += phrase.Length
		}
		if parsing.Verify(testenv.Text(t, text), variant, phrases) == nil {
			require.Contains(t, oracle.Parsings(text, variant.Explicit()), endsOf(phrases))
		}
	})
}

func TestVerifyNamesThePhraseAndTheReason(t *testing.T) {
	const none = parsing.NoSource
	phrase := func(start, length, source int) parsing.Phrase {
		return parsing.Phrase{Start: start, Length: length, Source: source}
	}
	// a|b|c|abc, then ab
	start := parsing.Parsing{phrase(0, 1, none), phrase(1, 1, none), phrase(2, 1, none), phrase(3, 3, 0)}
	for reason, rest := range map[string]parsing.Parsing{
		"does not end where a phrase ends": {phrase(6, 2, 3)},
		"differs from its source":          {phrase(6, 2, 1)},
		"does not lie wholly before it":    {phrase(6, 2, 5)},
		"no source":                        {phrase(6, 2, none)},
		"should start at 6":                {phrase(7, 1, none)},
		"is empty":                         {phrase(6, 0, none)},
		"runs past the end":                {phrase(6, 3, 0)},
	} {
		err := parsing.Verify(testenv.Text(t, "abcabcab"), parsing.End, slices.Concat(start, rest))
		require.ErrorContains(t, err, reason)
		require.ErrorContains(t, err, "phrase 5 ")
	}
	require.ErrorContains(t, parsing.Verify(testenv.Text(t, "abcabcab"), parsing.End, start), "cover 6 of")
}

func TestPrefixIgnoresWhatFollows(t *testing.T) {
	for symbols, want := range map[parsing.Symbols]string{parsing.Bytes: "é", parsing.Runes: "é ",
		parsing.Tokens: "é bc"} {
		text, err := parsing.NewPrefix([]byte("é  bc \xff"), symbols, 2)
		require.NoError(t, err)
		assert.Equal(t, want, string(text.Slice(0, text.Len())))
	}
	_, err := parsing.NewText([]byte("é\xff"), parsing.Runes)
	require.ErrorContains(t, err, "UTF-8 at byte 2")
}

func ExampleGreedy() {
	text, _ := parsing.NewText([]byte("abaababa"), parsing.Bytes)
	phrases, _ := parsing.Greedy(text, parsing.End)
	for _, phrase := range phrases {
		fmt.Printf("%s|", text.Slice(phrase.Start, phrase.Start+phrase.Length))
	}
	// Output: a|b|a|aba|ba|
}

func ExampleVerify() {
	text, _ := parsing.NewText([]byte("aaa"), parsing.Bytes)
	overlapping := parsing.Parsing{{Start: 0, Length: 1, Source: parsing.NoSource}, {Start: 1, Length: 2, Source: 0}}
	fmt.Println(parsing.Verify(text, parsing.End, overlapping))
	// Output: phrase 2 (start 1, length 2) has its source at 0, which does not lie wholly before it
}
