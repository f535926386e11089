//go:build unix

package folderlock

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/gofrs/flock"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/testenv"
)

func TestALockHoldsUnderEveryNameAndForEveryUser(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.Symlink(dir, link))
	unlock, err := Lock(dir, nil)
	require.NoError(t, err)
	_, err = Lock(link, nil)
	require.ErrorIs(t, err, ErrBusy)
	info, err := os.Stat(filepath.Join(dir, ".lock"))
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o666), info.Mode().Perm())

	unlock()
	assert.Empty(t, testenv.Names(t, dir))
	unlock, err = Lock(link, nil)
	require.NoError(t, err)
	unlock()
}

func TestAFailureToLockIsToldAndLeavesTheHolderAlone(t *testing.T) {
	held := t.TempDir()
	free := t.TempDir()
	release, err := Lock(held, nil)
	require.NoError(t, err)
	defer release()
	tryLock = func(lock *flock.Flock) (bool, error) {
		_, _ = lock.TryLock() // which makes the file
		return false, syscall.ENOLCK
	}
	defer func() { tryLock = (*flock.Flock).TryLock }()
	for _, dir := range []string{held, free} {
		before := testenv.Names(t, dir)
		notes := ""
		unlock, err := Lock(dir, func(note string) { notes += note })
		require.NoError(t, err)
		unlock()
		assert.Contains(t, notes, "cannot be locked (no locks available)")
		assert.Equal(t, before, testenv.Names(t, dir))
	}
}
