// Package atomicfile writes files through a temporary name, so that a reader, or a crash, sees
// the old contents or all of the new.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const temporaryPrefix = ".lzend-partial-"

// IsTemporary reports whether a file name is one that Write uses before it finishes.
func IsTemporary(name string) bool { return strings.HasPrefix(name, temporaryPrefix) }

// Write replaces the file at path with what fill writes, or leaves it alone if fill fails.
func Write(path string, fill func(io.Writer) error) error {
	if err := Check(path); err != nil {
		return err
	}
	existing, err := os.Stat(path)
	switch {
	case err != nil:
		return replace(path, path, nil, fill)
	case existing.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", path)
	case !existing.Mode().IsRegular(), path == "/dev/stdout", strings.HasPrefix(path, "/dev/fd/"):
		// A pipe, a device or a file that the shell has opened must not be replaced.
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return describe(path, err)
		}
		return errors.Join(fillBuffered(file, path, fill), describe(path, file.Close()))
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return describe(path, err)
	}
	return replace(path, target, existing, fill)
}

// WriteBytes is Write for contents in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func replace(path, target string, existing fs.FileInfo, fill func(io.Writer) error) error {
	temporary := filepath.Join(filepath.Dir(target), temporaryPrefix+rand.Text())
	defer begin(temporary)()
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return describe(path, err)
	}
	defer file.Close()
	if existing != nil {
		_ = file.Chmod(existing.Mode().Perm()) // not every file system has modes
	}
	if err := fillBuffered(file, path, fill); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return describe(path, err)
	}
	return describe(path, os.Rename(temporary, target))
}

func fillBuffered(file *os.File, path string, fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(file, 1<<16)
	err := fill(buffered)
	// A failed write makes Flush fail too, which tells it from fill's other errors.
	if flushErr := buffered.Flush(); flushErr != nil {
		return describe(path, flushErr)
	}
	return err
}

// describe names the user's file rather than the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
