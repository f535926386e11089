// Package atomicfile writes files through a temporary name, so that a reader, or a crash, sees
// the old contents or all of the new. resolve.go finds what a path leads to, set.go writes several
// files together, and sweep.go removes what a killed process has left.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// TemporaryPrefix starts the name of an unfinished file.
const TemporaryPrefix = ".lzend-partial-"

// rename is replaced by tests, for file systems that they cannot mount.
var rename = os.Rename

// Write replaces the file at path with what fill writes, or leaves it alone if fill fails.
func Write(path string, fill func(io.Writer) error) error {
	target, existing, err := resolve(path)
	if err != nil {
		return err
	}
	if target == "" {
		return appendTo(path, fill)
	}
	temporary, err := newTemporary(filepath.Dir(target))
	if err != nil {
		return describe(path, err)
	}
	defer begin(temporary.Name())()
	defer temporary.Close()
	// Where locks are mandatory, as on SMB, only the descriptor that has the lock may write.
	if err := fillDurably(temporary, path, existing, fill); err != nil {
		return err
	}
	prepareRenaming(temporary)
	err = rename(temporary.Name(), target)
	if existing != nil && isFixed(err) {
		err = overwrite(target, temporary)
	}
	return describe(path, err)
}

// isFixed tells whether a file cannot be replaced because it is a mount of its own, as in a container, or
// another user's in a shared folder.
func isFixed(renaming error) bool {
	return errors.Is(renaming, syscall.EBUSY) || errors.Is(renaming, syscall.EXDEV) ||
		errors.Is(renaming, syscall.EPERM)
}

// overwrite first writes what goes beyond the old contents, so that a full disk leaves those whole.
func overwrite(target string, contents *os.File) error {
	file, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	oldSize, oldErr := file.Seek(0, io.SeekEnd)
	size, err := contents.Seek(0, io.SeekEnd)
	if err := cmp.Or(oldErr, err); err != nil {
		return err
	}
	shared := min(oldSize, size)
	if _, err := io.Copy(file, io.NewSectionReader(contents, shared, size-shared)); err != nil {
		return errors.Join(err, file.Truncate(oldSize))
	}
	if _, err := io.Copy(io.NewOffsetWriter(file, 0), io.NewSectionReader(contents, 0, shared)); err != nil {
		return err
	}
	return cmp.Or(file.Truncate(size), file.Sync(), file.Close())
}

func appendTo(path string, fill func(io.Writer) error) error {
	if file := standardStream(path); file != nil { // opened again, it would have an offset of its own
		return fillBuffered(file, path, fill)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return describe(path, err)
	}
	defer file.Close()
	return cmp.Or(fillBuffered(file, path, fill), describe(path, file.Close()))
}

// Probe tells, before long work, whether a file could be written to path.
func Probe(path string) error {
	if IsStream(path) {
		return nil
	}
	// A file that is mounted read-only, or whose name is too long, would fail only when it is replaced.
	if file, err := os.OpenFile(path, os.O_WRONLY, 0); err == nil {
		_ = file.Close()
	} else if errors.Is(err, syscall.EROFS) || errors.Is(err, syscall.ENAMETOOLONG) {
		return describe(path, err)
	}
	probed := errors.New("probed")
	if err := Write(path, func(io.Writer) error { return probed }); !errors.Is(err, probed) {
		return err
	}
	return nil
}

// WriteBytes is Write for contents in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// fillDurably writes a new file, and speaks of it by the path that it is meant for.
func fillDurably(file *os.File, path string, like fs.FileInfo, fill func(io.Writer) error) error {
	if like != nil {
		_ = file.Chmod(like.Mode().Perm()) // not every file system has modes
	}
	if err := fillBuffered(file, path, fill); err != nil {
		return err
	}
	return describe(path, file.Sync())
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
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
