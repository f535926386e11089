package input_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

func fileOf(name string, r io.Reader) input.File {
	return input.File{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(r), nil }}
}

func inputOf(symbols parsing.Symbols, separator string, notes *[]string, contents ...string) input.Input {
	in := input.Input{Collection: input.Collection{
		Source: textfile.Source{Separator: separator}, Symbols: symbols,
		Note: func(note string) { *notes = append(*notes, note) },
	}}
	for i, content := range contents {
		in.Files = append(in.Files, fileOf(string(rune('A'+i)), iotest.OneByteReader(strings.NewReader(content))))
	}
	return in
}

func TestFilesBecomeOneText(t *testing.T) {
	for _, row := range []struct {
		symbols   parsing.Symbols
		separator string
		prefix    int
		files     []string
		want      string
		hasMore   bool
	}{
		{parsing.Bytes, "", input.All, []string{"ab", "", "c"}, "abc", false},
		{parsing.Bytes, "$", 4, []string{"ab", "cd"}, "ab$c", true},
		{parsing.Bytes, "", 3, []string{"ab", "c"}, "abc", false},
		{parsing.Runes, "", 2, []string{"äö", "ü"}, "äö", true},
		{parsing.Tokens, "", input.All, []string{"a  b", "c\n"}, "a b c", false},
		{parsing.Tokens, "\n", input.All, []string{"a", "b"}, "a ␊ b ␊", false},
		{parsing.Tokens, "", 2, []string{"a b \n"}, "a b", false},
		{parsing.U16, "\x01", 2, []string{"ab", "cd"}, "ab\x01\x00", true},
	} {
		var notes []string
		in := inputOf(row.symbols, row.separator, &notes, row.files...)
		text, hasMore, err := in.Text(input.Cut{Symbols: row.symbols, Prefix: row.prefix, TellsMore: true})
		require.NoError(t, err)
		assert.Equal(t, row.want, string(text.Slice(0, text.Len())))
		assert.Equal(t, row.hasMore, hasMore, row.want)
		assert.Empty(t, notes)
	}
}

func TestNothingIsReadBeyondAPrefix(t *testing.T) {
	var notes []string
	in := inputOf(parsing.Bytes, "", &notes, "abc")
	in.Files = append(in.Files, fileOf("broken", iotest.ErrReader(io.ErrClosedPipe)))
	_, _, err := in.Text(input.Cut{Prefix: 3})
	require.NoError(t, err)
	_, err = in.Bytes(input.All)
	require.ErrorIs(t, err, io.ErrClosedPipe)
	require.ErrorContains(t, err, "cannot read broken")
}

func TestAFileThatIsNotWhatItSeemsIsNamed(t *testing.T) {
	var notes []string
	for reason, in := range map[string]input.Input{
		"cannot read B: it has 3 bytes": inputOf(parsing.U16, "", &notes, "ab", "abc"),
		"A: the text is not valid UTF":  inputOf(parsing.Runes, "", &notes, "\xff"),
		"NumPy":                         inputOf(parsing.U32, "", &notes, "\x93NUMPY\x01\x00"),
	} {
		_, _, err := in.Text(input.Cut{Symbols: in.Symbols, Prefix: input.All})
		require.ErrorContains(t, err, reason)
	}
	for remark, contents := range map[string]string{
		"A looks like a list": "0, 1, 1, 0, 1", "A looks like a b-file": "1 0\n2 1\n3 1\n4 0\n",
		"A starts with a byte order mark": "\ufeffab",
	} {
		notes = nil
		_, err := inputOf(parsing.Bytes, "", &notes, contents).Bytes(input.All)
		require.NoError(t, err)
		assert.Contains(t, strings.Join(notes, "\n"), remark)
	}
}

func TestATypedParsingSpellsItsText(t *testing.T) {
	text, lengths, err := input.TypedPhrases(`a|\||a\|\n`, parsing.Bytes)
	require.NoError(t, err)
	assert.Equal(t, "a|a|\n", string(text.Slice(0, text.Len())))
	assert.Equal(t, []int{1, 1, 3}, lengths)
	text, _, err = input.TypedPhrases("258|7 258", parsing.U16)
	require.NoError(t, err)
	assert.Equal(t, "258 7 258", string(input.Spell(text, 0, text.Len())))
	_, err = input.TypedLengths("[1, x]")
	require.ErrorContains(t, err, `"x" is no length`)
}
