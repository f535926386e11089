package outfile_test

import (
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/testenv"
)

func TestAFileIsWhatItsNameSays(t *testing.T) {
	dir := t.TempDir()
	fill := func(w io.Writer) error {
		_, err := io.WriteString(w, "{}")
		return err
	}
	for name, start := range map[string]string{"a.json": "{}", "a.JSON.gz": "\x1f\x8b", "a.xz": "\xfd7zXZ",
		"a.zst": "\x28\xb5"} {
		require.NoError(t, outfile.Write(filepath.Join(dir, name), outfile.JSON, fill))
		assert.True(t, strings.HasPrefix(testenv.Contents(t, dir, name), start), name)
		unpacked, err := textfile.ReadFile(filepath.Join(dir, name), 100)
		require.NoError(t, err)
		assert.Equal(t, "{}", string(unpacked))
	}
	for _, name := range []string{"b.bz2", "b.pdf", "b.svg.gz", "b.gz.gz"} {
		require.ErrorContains(t, outfile.Write(filepath.Join(dir, name), outfile.JSON, fill), "the output is JSON")
		assert.NoFileExists(t, filepath.Join(dir, name))
	}
}
