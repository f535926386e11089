//go:build linux

package atomicfile_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/testenv"
)

// What file systems do that a test cannot mount is simulated.

func TestASweepTakesOnlyWhatIsAbandoned(t *testing.T) {
	dir := t.TempDir()
	longAgo := time.Now().Add(-atomicfile.AbandonedAfter - time.Minute)
	testenv.File(t, dir, atomicfile.OwnPrefix()+"abandoned", "")
	require.NoError(t,
		os.Chtimes(testenv.File(t, dir, atomicfile.TemporaryPrefix+"other-node-abandoned", ""), longAgo, longAgo))
	// With locks that are local to a node, nothing here shows that this one is held.
	testenv.File(t, dir, atomicfile.TemporaryPrefix+"other-node-in-use", "")
	testenv.File(t, dir, "other", "")
	require.NoError(t, atomicfile.Write(filepath.Join(dir, "file"), func(io.Writer) error {
		atomicfile.Sweep(dir)
		return nil
	}))
	assert.Equal(t, []string{atomicfile.TemporaryPrefix + "other-node-in-use", "file", "other"}, testenv.Names(t, dir))
}

func TestAFileThatIsAMountIsWrittenInPlace(t *testing.T) {
	*atomicfile.Rename = func(from, to string) error {
		return &os.LinkError{Op: "rename", Old: from, New: to, Err: syscall.EBUSY}
	}
	defer func() { *atomicfile.Rename = os.Rename }()
	dir := t.TempDir()
	path := testenv.File(t, dir, "result", "old")
	for _, contents := range []string{"longer than before", "short", ""} {
		require.NoError(t, atomicfile.WriteBytes(path, []byte(contents)))
		require.Error(t, atomicfile.Write(path, func(io.Writer) error { return io.ErrNoProgress }))
		assert.Equal(t, contents, testenv.Contents(t, path))
		assert.Equal(t, []string{"result"}, testenv.Names(t, dir))
	}
	require.ErrorIs(t, atomicfile.WriteBytes(filepath.Join(dir, "new"), nil), syscall.EBUSY)
}

// A mandatory lock would refuse a write through any other.
func TestOnlyTheDescriptorWithTheLockIsOpen(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, atomicfile.Write(filepath.Join(dir, "file"), func(io.Writer) error {
		descriptors, err := filepath.Glob("/proc/self/fd/*")
		open := slices.DeleteFunc(descriptors, func(descriptor string) bool {
			target, _ := os.Readlink(descriptor)
			return !strings.Contains(target, atomicfile.TemporaryPrefix)
		})
		require.Len(t, open, 1)
		assert.Contains(t, testenv.Contents(t, "/proc/self/fdinfo", filepath.Base(open[0])), "FLOCK")
		return err
	}))
}

func TestLinksAreFollowedAndStay(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.MkdirAll(filepath.Join(dir, "far", "deep"), 0o777))
	for link, target := range map[string]string{"near": "far/deep", "first": "second", "second": "near/../result",
		"loop": "loop"} {
		require.NoError(t, os.Symlink(target, filepath.Join(dir, link)))
	}
	for _, contents := range []string{"while it dangles", "again"} {
		require.NoError(t, atomicfile.WriteBytes(filepath.Join(dir, "first"), []byte(contents)))
		assert.Equal(t, contents, testenv.Contents(t, dir, "far", "result"))
	}
	require.ErrorIs(t, atomicfile.WriteBytes(filepath.Join(dir, "loop"), nil), syscall.ELOOP)
}

func TestAFileThatIsOpenIsAppendedToUnderEveryName(t *testing.T) {
	dir := t.TempDir()
	log, err := os.Open(testenv.File(t, dir, "log", "0"))
	require.NoError(t, err)
	defer log.Close()
	number := fmt.Sprint(log.Fd())
	require.NoError(t, os.Symlink("/dev/fd/"+number, filepath.Join(dir, "link")))
	for _, path := range []string{"/dev/fd/" + number, "/proc/self/fd/" + number, filepath.Join(dir, "link")} {
		require.NoError(t, atomicfile.WriteBytes(path, []byte("1")))
	}
	assert.Equal(t, "0111", testenv.Contents(t, dir, "log"))
}
