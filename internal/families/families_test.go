package families_test

import (
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/families"
	"github.com/lzend/lzend/internal/testenv"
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

func reduce(file string) (string, error) {
	graph, err := families.ReadGraph(strings.NewReader(file), families.GraphOptions{})
	if err != nil {
		return "", err
	}
	text, err := graph.Reduce()
	return string(text), err
}

func TestOneGraphInManySpellings(t *testing.T) {
	want, err := reduce("p edge 3 3\ne 1 2\ne 2 3\ne 3 1\n")
	require.NoError(t, err)
	assert.True(t, strings.HasPrefix(want, "v1 v1 v1 #1 v1 v1 $ #2 v1 $ $ #3 v1 $ e1 #4 "), want)
	for _, file := range []string{
		"\xef\xbb\xbfc a triangle\r\np col 3 6\r\ne 1 2\r\ne 2 1\r\nc more\r\ne 2 3\r\ne 3 2\r\ne 3 1\r\ne 1 3",
		"# edges\n0 1\n\n1\t2 # the second\n2,0\n",
		"c e\ne p\np c\n",
		"c is a comment\nc e {}\ne p {}\np c {}\n",
	} {
		got, err := reduce(file)
		require.NoError(t, err, file)
		assert.Equal(t, want, got, file)
	}
}

func TestGraphsOutsideThePremise(t *testing.T) {
	const triangle = "1 2\n2 3\n3 1\n"
	for file, reason := range map[string]string{
		"":                           "no edges",
		triangle + "3 tail\n":        "vertex tail has degree 1",
		triangle + "2 2\n":           "line 4: vertex 2 has a loop",
		triangle + "4 5\n5 6\n6 4\n": "vertex 4 is not connected",
		triangle + "1 2 3\n":         "line 4: expected an edge",
		"p edge 4 3\n" + triangle:    "vertex 4 has degree 0",
		"p edge 2 3\n" + triangle:    "vertex 3 is not among",
		"p edge 3 5\n" + triangle:    "announces 5 edges",
	} {
		_, err := reduce(file)
		require.ErrorContains(t, err, reason)
	}
}

// A graph that is accepted meets the reduction's premise, so it has a text.
func FuzzReadGraph(f *testing.F) {
	const triangle = "p edge 3 3\ne 1 2\ne 2 3\ne 3 1\n"
	f.Add([]byte(triangle))
	f.Add([]byte("a,b\nb;c # more\nc a {}\n"))
	for _, packed := range testenv.Packed(f, []byte(triangle)) {
		f.Add(packed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		if text, err := reduce(string(file)); err == nil {
			require.True(t, strings.HasPrefix(text, "v1 v1 v1 #1 "), text)
			require.Contains(t, text, "e3 e3 e3")
		}
	})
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
