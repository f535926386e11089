package change_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

func TestEveryNeighbourComesOnce(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		plain := oracle.Texts(10).Draw(t, "text")
		letters := plain + string([]rune(strings.Map(func(r rune) rune {
			if strings.ContainsRune(plain, r) {
				return -1
			}
			return r
		}, "abcde"))[0])
		reversed := []byte(plain)
		slices.Reverse(reversed)
		want := []string{string(reversed)}
		for i := range len(plain) + 1 {
			rest := plain[min(len(plain), i+1):]
			want = append(want, plain[:i]+rest)
			for _, letter := range letters {
				want = append(want, plain[:i]+string(letter)+plain[i:], plain[:i]+string(letter)+rest)
			}
		}
		slices.Sort(want)
		want = slices.DeleteFunc(slices.Compact(want), func(other string) bool { return other == plain })
		var got []string
		for edit := range change.Neighbours(testenv.Text(t, plain), change.Kinds) {
			changed, err := change.Apply(edit, testenv.Text(t, plain))
			require.NoError(t, err)
			got = append(got, string(changed.Slice(0, changed.Len())))
		}
		require.ElementsMatch(t, want, got)
	})
}

func TestEveryChangeOfAnySymbolsIsReadBack(t *testing.T) {
	for _, symbols := range []parsing.Symbols{parsing.Bytes, parsing.Runes, parsing.Tokens, parsing.U16, parsing.U64} {
		text, err := parsing.NewText([]byte("é \"\\\n\x00日 a\x1bb c"), symbols)
		require.NoError(t, err)
		for edit := range change.Neighbours(text, change.Kinds) {
			description := change.Describe(edit, symbols)
			assert.NotContains(t, description, "\x1b")
			read, err := change.Parse(description, symbols)
			require.NoError(t, err)
			require.Equal(t, edit, read)
			changed, err := change.Apply(edit, text)
			require.NoError(t, err)
			require.Equal(t, text.Len()+edit.Kind.Adds()-edit.Kind.Removes(), changed.Len(), description)
		}
	}
	for _, bad := range []string{"", "delete", "delete -1", "insert 1", "insert 1 ab", "reverse 0", "swap 1 a"} {
		_, err := change.Parse(bad, parsing.Bytes)
		assert.Error(t, err, bad)
	}
}

func TestEndsMoveWithTheirSymbols(t *testing.T) {
	phrases := parsing.Parsing{
		{Start: 0, Length: 1}, {Start: 1, Length: 1}, {Start: 2, Length: 2}, {Start: 4, Length: 4},
	}
	for description, want := range map[string][]int32{
		"substitute 2 a": {1, 2, 4}, "insert 3 a": {1, 2, 5}, "delete 0": {1, 3}, "reverse": {4, 6, 7},
	} {
		edit, err := change.Parse(description, parsing.Bytes)
		require.NoError(t, err)
		assert.Equal(t, want, change.Ends(edit, phrases), description)
	}
}
