package textfile_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/testenv"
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

func TestBytesAfterGzipAreNotIgnoredInSilence(t *testing.T) {
	for _, trailer := range []string{"\x00", strings.Repeat("\x00", 512), "\x1findex"} {
		file := gzipMember(t, "ab", "") + gzipMember(t, "c", "") + trailer
		text, notes, err := readSource(textfile.Source{Unpack: true}, file)
		require.NoError(t, err)
		assert.Equal(t, "abc", text)
		assert.Contains(t, notes, "other bytes after its gzip data")
		_, err = textfile.ReadAll(strings.NewReader(file+"x"), 100)
		require.ErrorContains(t, err, "other bytes follow its gzip data")
	}
}

func TestZstdMayStartWithAnySkippableFrame(t *testing.T) {
	for kind := range byte(16) {
		file := string([]byte{0x50 + kind}) + "*M\x18\x01\x00\x00\x00!" +
			string(testenv.Packed(t, []byte("abc"))[".zst"])
		text, notes, err := readSource(textfile.Source{Unpack: true}, file)
		require.NoError(t, err)
		assert.Equal(t, "abc", text+notes)
	}
}

func TestOtherContainersAreNamed(t *testing.T) {
	var zipped, tarred bytes.Buffer
	zipper := zip.NewWriter(&zipped)
	tarrer := tar.NewWriter(&tarred)
	_, err := zipper.Create("a.fa")
	require.NoError(t, err)
	require.NoError(t, zipper.Close())
	require.NoError(t, tarrer.WriteHeader(&tar.Header{Name: "a.fa"}))
	require.NoError(t, tarrer.Close())
	for name, file := range map[string]string{
		"with zip": zipped.String(), "with lzma": "]\x00\x00\x80\x00\xff",
		"twice":       gzipMember(t, gzipMember(t, ">a\nAC", ""), ""),
		"tar archive": gzipMember(t, tarred.String(), ""),
	} {
		_, _, err := readSource(textfile.Source{FASTA: true}, file)
		require.ErrorContains(t, err, name)
		if _, notes, err := readSource(textfile.Source{Unpack: true}, file); err == nil {
			assert.Contains(t, notes, name)
		} else {
			require.ErrorContains(t, err, name)
		}
		text, notes, err := readSource(textfile.Source{}, file)
		require.NoError(t, err)
		assert.Equal(t, file, text)
		assert.Contains(t, notes, "is packed with")
	}
}
