package testenv

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/outfile"
)

// Packed returns data in each packing that lzend writes, by extension.
func Packed(tb testing.TB, data []byte) map[string][]byte {
	tb.Helper()
	packed := map[string][]byte{}
	for _, extension := range []string{".gz", ".xz", ".zst"} {
		path := filepath.Join(tb.TempDir(), "data"+extension)
		require.NoError(tb, outfile.Write(path, outfile.Text, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		}))
		contents, err := os.ReadFile(path)
		require.NoError(tb, err)
		packed[extension] = contents
	}
	return packed
}

// PackedBy runs a real packer on data, or skips the test.
func PackedBy(t *testing.T, data []byte, program string, flags ...string) []byte {
	t.Helper()
	_, err := exec.LookPath(program)
	Need(t, program, err)
	command := exec.Command(program, flags...)
	command.Stdin = bytes.NewReader(data)
	packed, err := command.Output()
	require.NoError(t, err)
	return packed
}
