package atomicfile

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"
)

// newTemporary makes an empty file that Sweep leaves alone until it is released, or the process ends.
func newTemporary(dir string) (path string, release func(), err error) {
	for {
		path = filepath.Join(dir, TemporaryPrefix+rand.Text())
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return "", nil, err
		}
		release = hold(file)
		if _, err := os.Stat(path); err == nil { // a sweep may have come before the hold
			return path, release, nil
		}
		release()
	}
}

// Sweep removes from a folder the unfinished files of processes that were killed.
func Sweep(dir string) {
	entries, _ := os.ReadDir(dir) // what cannot be swept does no harm
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), TemporaryPrefix) && entry.Type().IsRegular() {
			removeUnlessHeld(filepath.Join(dir, entry.Name()))
		}
	}
}

// SweepBeside sweeps the folder in which a write to path would make its temporary file.
func SweepBeside(path string) {
	if target, _, err := resolve(path); err == nil && target != "" {
		Sweep(filepath.Dir(target))
	}
}
