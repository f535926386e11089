//go:build unix

package folderlock_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/folderlock"
	"github.com/lzend/lzend/internal/testenv"
)

func TestALockHoldsUnderEveryNameAndForEveryUser(t *testing.T) {
	dir, link := t.TempDir(), filepath.Join(t.TempDir(), "link")
	require.NoError(t, os.Symlink(dir, link))
	unlock, err := folderlock.Lock(dir)
	require.NoError(t, err)
	_, err = folderlock.Lock(link)
	require.ErrorIs(t, err, folderlock.ErrBusy)
	info, err := os.Stat(filepath.Join(dir, ".lock"))
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o666), info.Mode().Perm())

	unlock()
	assert.Empty(t, testenv.Names(t, dir))
	unlock, err = folderlock.Lock(link)
	require.NoError(t, err)
	unlock()
}
