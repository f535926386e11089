package lzend_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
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
