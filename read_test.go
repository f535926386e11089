package lzend_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func gzipped(t *testing.T, contents string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, contents)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func TestATextIsReadAsTheCommandReadsIt(t *testing.T) {
	const fasta = ">one\nACgt\n>two\nTT\n"
	for _, c := range []struct {
		options           lzend.ReadOptions
		input, text, note string
	}{
		{lzend.ReadOptions{}, fasta, fasta, "the input looks like FASTA"},
		{lzend.ReadOptions{Unpack: true}, gzipped(t, "abab"), "abab", ""},
		{lzend.ReadOptions{FASTA: true}, gzipped(t, fasta), "ACgtTT", "Uppercase folds them"},
		{lzend.ReadOptions{FASTA: true, Uppercase: true, Prefix: 5}, fasta, "ACGTT", ""},
		{lzend.ReadOptions{Symbols: parsing.Runes, Prefix: 2}, "äöü", "äö", ""},
	} {
		notes := ""
		c.options.Note = func(message string) { notes += message }
		text, err := lzend.ReadText(strings.NewReader(c.input), c.options)
		require.NoError(t, err)
		assert.Equal(t, c.text, string(text.Slice(0, text.Len())))
		assert.Contains(t, notes, c.note)
		assert.Equal(t, c.note == "", notes == "")
	}
}

func TestReadingATextFailsWithItsCause(t *testing.T) {
	packed := gzipped(t, "abab")
	_, err := lzend.ReadText(strings.NewReader(packed[:len(packed)-3]), lzend.ReadOptions{Unpack: true})
	require.ErrorContains(t, err, "cut off")
	_, err = lzend.ReadText(iotest.ErrReader(io.ErrClosedPipe), lzend.ReadOptions{})
	require.ErrorIs(t, err, io.ErrClosedPipe)
	_, err = lzend.ReadText(nil, lzend.ReadOptions{})
	require.ErrorContains(t, err, "reader")
	_, err = lzend.ReadText(strings.NewReader("a"), lzend.ReadOptions{Prefix: -1})
	require.ErrorContains(t, err, "at least 0")
}

func TestACollectionIsReadAsOneText(t *testing.T) {
	packed := testenv.Packed(t, []byte(">a\nAC\n>b\nGT\n"))[".gz"]
	require.NotEmpty(t, packed)
	inputs := []io.Reader{bytes.NewReader(packed), strings.NewReader("@c\nTT\n+\n!!\n")}
	text, err := lzend.ReadCollection(inputs, lzend.ReadOptions{FASTA: true, Separator: "$"})
	require.NoError(t, err)
	assert.Equal(t, "AC$GT$TT$", string(text.Slice(0, text.Len())))

	for symbols, length := range map[parsing.Symbols]int{parsing.Bytes: 10, parsing.Tokens: 4, parsing.U16: 6,
		parsing.U32: 4} {
		inputs = []io.Reader{strings.NewReader("abab"), iotest.OneByteReader(strings.NewReader("abab"))}
		text, err = lzend.ReadCollection(inputs, lzend.ReadOptions{Symbols: symbols, Separator: "\x01"})
		require.NoError(t, err)
		assert.Equal(t, length, text.Len(), symbols)
		assert.Equal(t, text.Ranks()[:length/2], text.Ranks()[length/2:], symbols)
	}
	_, err = lzend.ReadCollection([]io.Reader{strings.NewReader(""), iotest.ErrReader(io.ErrNoProgress)},
		lzend.ReadOptions{})
	require.ErrorIs(t, err, io.ErrNoProgress)
	require.ErrorContains(t, err, "input 2")
	_, err = lzend.ReadCollection(nil, lzend.ReadOptions{Separator: "ab"})
	require.ErrorContains(t, err, "not one byte")
}

func TestNumbersAreSymbols(t *testing.T) {
	for symbols, size := range map[parsing.Symbols]int{parsing.U16: 2, parsing.U32: 4} {
		var data []byte
		for _, letter := range []byte(example) {
			data = append(append(data, bytes.Repeat([]byte{'a'}, size-1)...), letter)
		}
		text, err := parsing.NewText(data, symbols)
		require.NoError(t, err)
		assert.Equal(t, 11, certify(t, t.TempDir(), text, lzend.Options{}).Size)
		_, err = parsing.NewText(data[1:], symbols)
		require.ErrorContains(t, err, "no multiple")
	}
}

func TestAPackedResultMayBePadded(t *testing.T) {
	packed := testenv.Packed(t, []byte(`{"format":1,"phrases":[]}`))[".gz"]
	padded := slices.Concat(packed, make([]byte, 10240))
	_, err := lzend.ReadResult(bytes.NewReader(padded))
	require.NoError(t, err)
	_, err = lzend.ReadResult(bytes.NewReader(append(padded, 'x')))
	require.ErrorContains(t, err, "other bytes follow")
}
