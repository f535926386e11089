package atomicfile_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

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
	dir := t.TempDir()
	failure := errors.New("failure")
	first := testenv.File(t, dir, "first", "old")
	second := filepath.Join(dir, "second")
	require.ErrorIs(t, atomicfile.WriteSet(dir, atomicfile.File{Name: "first", Fill: writes("new", nil)},
		atomicfile.File{Name: "second", Fill: writes("half", failure)}), failure)
	require.NoError(t, atomicfile.Probe(first))
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	assert.Len(t, left, 1)
	assert.Equal(t, "old", testenv.Contents(t, first))

	require.NoError(t, atomicfile.WriteSet(dir, atomicfile.File{Name: "first", Fill: writes("new", nil)},
		atomicfile.File{Name: "second", Fill: writes("whole", nil)}))
	assert.Equal(t, "new whole", testenv.Contents(t, first)+" "+testenv.Contents(t, second))
	require.ErrorContains(t, atomicfile.Probe(filepath.Join(dir, "absent", "file")), "cannot write")
}

// protected stays open, so that no later file gets its inode and counts as an input.
var protected *os.File

func TestAnInputIsProtectedUnderEveryName(t *testing.T) {
	input := testenv.File(t, t.TempDir(), "input", "text")
	require.NoError(t, os.Link(input, input+"2"))
	protected, _ = os.Open(input)
	atomicfile.ProtectOpen(protected)
	require.ErrorIs(t, atomicfile.WriteBytes(input+"2", nil), atomicfile.ErrIsInput)
}

func TestASetThatWasCutShortIsReadWholeAndFinished(t *testing.T) {
	for _, c := range []struct {
		files []string // each holds the last word of its description
		want  string
	}{
		{[]string{"a old", "b old", ".lzend-partial-set/a new"}, "old old"},
		{[]string{"a old", "b old", ".lzend-incoming/a new", ".lzend-incoming/b new"}, "new new"},
		{[]string{"b old", ".lzend-incoming/a new", ".lzend-incoming/b new"}, "new new"},
		{[]string{"a new", ".lzend-incoming/b new"}, "new new"},
	} {
		dir := t.TempDir()
		files := fstest.MapFS{}
		for _, file := range c.files {
			name, contents, _ := strings.Cut(file, " ")
			files[name] = &fstest.MapFile{Data: []byte(contents)}
		}
		require.NoError(t, os.CopyFS(dir, files))
		assert.Equal(t, c.want,
			testenv.Contents(t, atomicfile.Current(dir, "a"))+" "+testenv.Contents(t, atomicfile.Current(dir, "b")))
		require.NoError(t, atomicfile.FinishSet(dir))
		assert.Equal(t, c.want, testenv.Contents(t, dir, "a")+" "+testenv.Contents(t, dir, "b"))
		assert.Equal(t, []string{"a", "b"}, testenv.Names(t, dir))
	}
}
