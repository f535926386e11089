package textfile_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/textfile"
)

func gzipMember(t *testing.T, text, extra string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if extra != "" {
		w.Extra = []byte(extra)
	}
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func TestABgzipFileMayBeCutAnywhere(t *testing.T) {
	block := func(text string) string { return gzipMember(t, text, "BC\x02\x00\x00\x00") }
	file := block(">a\nAC\n") + block("GT\n") + block("")
	text, notes, err := readSource(textfile.Source{FASTA: true}, file+file+gzipMember(t, "T", ""))
	require.NoError(t, err)
	assert.Equal(t, "ACGTACGTT", text+notes)
	for length := 1; length < len(file); length++ {
		_, _, err := readSource(textfile.Source{FASTA: true}, file[:length])
		require.ErrorIs(t, err, textfile.ErrCutOff, length)
	}
	for _, joined := range []string{gzipMember(t, "T", ""), "\x00\x00"} {
		_, _, err := readSource(textfile.Source{Unpack: true}, block("AC")+joined)
		require.ErrorIs(t, err, textfile.ErrCutOff)
	}
}

func TestOnlyZerosMayFollowGzipData(t *testing.T) {
	for _, zeros := range []int{0, 1, 512} {
		file := gzipMember(t, "ab", "") + gzipMember(t, "c", "") + strings.Repeat("\x00", zeros)
		text, notes, err := readSource(textfile.Source{Unpack: true}, file)
		require.NoError(t, err)
		assert.Equal(t, "abc", text)
		assert.Empty(t, notes)
		for _, trailer := range []string{"x", "\x1findex", "\n" + file} {
			_, _, err = readSource(textfile.Source{Unpack: true}, file+trailer)
			require.ErrorContains(t, err, fmt.Sprintf("other bytes follow its gzip data, from offset %d on", len(file)))
		}
	}
}
