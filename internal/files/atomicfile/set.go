package atomicfile

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Files that belong together. They are written into one folder, whose renaming is the moment at which
// the new set counts. Then all old files go, before any new one is moved out. So after a kill the
// files in place are never of both sets, and Current finds the whole of one.
//
// The caller must be the only one who writes sets in its folder.

const (
	stagingFolder  = TemporaryPrefix + "set"
	incomingFolder = ".lzend-incoming"
)

// File is a name, and what writes its contents.
type File struct {
	Name string
	Fill func(io.Writer) error
}

// WriteSet replaces files in a folder, all or none.
func WriteSet(dir string, files ...File) error {
	if err := FinishSet(dir); err != nil {
		return err
	}
	staging := filepath.Join(dir, stagingFolder)
	if err := os.Mkdir(staging, 0o777); err != nil {
		return describe(filepath.Join(dir, files[0].Name), err)
	}
	defer begin(staging)()
	for _, file := range files {
		if err := file.stage(staging, dir); err != nil {
			return err
		}
	}
	if err := os.Rename(staging, filepath.Join(dir, incomingFolder)); err != nil {
		return describe(dir, err)
	}
	return FinishSet(dir)
}

func (f File) stage(staging, dir string) error {
	path := filepath.Join(dir, f.Name)
	_, existing, err := resolve(path)
	if err != nil {
		return err
	}
	staged, err := os.Create(filepath.Join(staging, f.Name))
	if err != nil {
		return describe(path, err)
	}
	return cmp.Or(fillDurably(staged, path, existing, f.Fill), describe(path, staged.Close()))
}

// FinishSet completes or drops a set whose writer was killed.
func FinishSet(dir string) error {
	incoming := filepath.Join(dir, incomingFolder)
	staging := filepath.Join(dir, stagingFolder)
	if _, err := os.Lstat(staging); err == nil { // A read-only disk refuses to remove even what is not there.
		if err := os.RemoveAll(staging); err != nil {
			return describe(dir, err)
		}
	}
	entries, err := os.ReadDir(incoming)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		if err := os.Remove(filepath.Join(dir, entry.Name())); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return describe(filepath.Join(dir, entry.Name()), err)
		}
	}
	for _, entry := range entries {
		if err := os.Rename(filepath.Join(incoming, entry.Name()), filepath.Join(dir, entry.Name())); err != nil {
			return describe(filepath.Join(dir, entry.Name()), err)
		}
	}
	return describe(dir, os.Remove(incoming))
}

// Current is the path at which to read a file of a set.
func Current(dir, name string) string {
	incoming := filepath.Join(dir, incomingFolder, name)
	if _, err := os.Stat(incoming); err == nil {
		return incoming
	}
	return filepath.Join(dir, name)
}
