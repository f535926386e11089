package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/testenv"
)

func writes(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, _ = io.WriteString(w, text)
		return err
	}
}

func TestFilesAreReplacedTogetherOrNotAtAll(t *testing.T) {
	dir, failure := t.TempDir(), errors.New("failure")
	first, second := testenv.File(t, dir, "first", "old"), filepath.Join(dir, "second")
	require.ErrorIs(t, atomicfile.WriteAll(atomicfile.File{Path: first, Fill: writes("new", nil)}, atomicfile.File{Path: second, Fill: writes("half", failure)}), failure)
	require.NoError(t, atomicfile.Probe(first))
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, left, 1)
	assert.Equal(t, "old", testenv.Contents(t, first))

	require.NoError(t, atomicfile.WriteAll(atomicfile.File{Path: first, Fill: writes("new", nil)}, atomicfile.File{Path: second, Fill: writes("whole", nil)}))
	assert.Equal(t, "new whole", testenv.Contents(t, first)+" "+testenv.Contents(t, second))
	require.ErrorContains(t, atomicfile.Probe(filepath.Join(dir, "absent", "file")), "cannot write")
}

func TestAnInputIsProtectedUnderEveryName(t *testing.T) {
	input := testenv.File(t, t.TempDir(), "input", "text")
	require.NoError(t, os.Link(input, input+"2"))
	atomicfile.Protect(input)
	require.ErrorIs(t, atomicfile.WriteBytes(input+"2", nil), atomicfile.ErrIsInput)
}
