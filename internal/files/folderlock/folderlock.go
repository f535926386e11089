// Package folderlock keeps two processes, of one user or of several, from working in one folder.
package folderlock

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/gofrs/flock"
)

// Name is the name of the lock file.
const Name = ".lock"

// ErrBusy is the cause of an error about a folder that is locked.
var ErrBusy = errors.New("another lzend is working in it")

// tryLock is replaced by tests, for file systems that they cannot mount.
var tryLock = (*flock.Flock).TryLock

// Lock makes the folder if need be. The lock ends with the process at the latest. Where the file system
// has no locks, note is told, and the work may go on.
func Lock(dir string, note func(string)) (unlock func(), err error) { return lockWith(dir, Name, note) }

// Await is Lock with a lock file of another name. It waits for its turn until ctx ends.
func Await(ctx context.Context, dir, name string, note func(string)) (unlock func(), err error) {
	const poll = 20 * time.Millisecond
	for {
		if unlock, err = lockWith(dir, name, note); !errors.Is(err, ErrBusy) {
			return unlock, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(poll):
		}
	}
}

func lockWith(dir, name string, note func(string)) (unlock func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	path := filepath.Join(dir, name)
	for {
		lock := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		wasThere := exists(path)
		locked, err := tryLock(lock)
		switch {
		case errors.Is(err, fs.ErrPermission) && exists(path):
			return nil, fmt.Errorf("%s is another user's lock; remove it if no lzend is working there", path)
		case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS): // a folder that is read-only needs none
			return func() {}, nil
		case err != nil:
			if !wasThere { // or else it may be the lock of a node that has locks
				_ = os.Remove(path)
			}
			note(fmt.Sprintf("note: %s cannot be locked (%v); make sure that no other lzend works in it", dir, err))
			return func() {}, nil
		case !locked:
			return nil, ErrBusy
		case isAt(lock, path):
			_ = os.Chmod(path, 0o666) // whatever the umask, so that the next user can lock it after a kill
			return func() { release(lock) }, nil
		}
		_ = lock.Close() // its last holder has removed it meanwhile
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func isAt(lock *flock.Flock, path string) bool {
	held, heldErr := lock.Stat()
	named, namedErr := os.Stat(path)
	return heldErr == nil && namedErr == nil && os.SameFile(held, named)
}

// release removes the file while it is still locked, where the system allows that.
func release(lock *flock.Flock) {
	stillThere := os.Remove(lock.Path()) != nil
	_ = lock.Close()
	if stillThere {
		_ = os.Remove(lock.Path())
	}
}
