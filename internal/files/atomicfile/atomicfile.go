// Package atomicfile writes files through a temporary name, so that a reader, or a crash, sees
// the old contents or all of the new. set.go does so for several files, and sweep.go removes what a
// killed process has left.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// TemporaryPrefix starts the name of an unfinished file.
const TemporaryPrefix = ".lzend-partial-"

// Write replaces the file at path with what fill writes, or leaves it alone if fill fails.
func Write(path string, fill func(io.Writer) error) error {
	target, existing, err := resolve(path)
	if err != nil {
		return err
	}
	if target == "" {
		return fillOpened(path, path, os.O_APPEND, nil, fill)
	}
	temporary, release, err := newTemporary(filepath.Dir(target))
	if err != nil {
		return describe(path, err)
	}
	defer release()
	defer begin(temporary)()
	if err := fillOpened(temporary, path, os.O_CREATE, existing, fill); err != nil {
		return err
	}
	return describe(path, os.Rename(temporary, target))
}

// resolve returns no target for a pipe, a device or a file that the shell has opened, which must
// not be replaced.
func resolve(path string) (target string, existing fs.FileInfo, err error) {
	if err := Check(path); err != nil {
		return "", nil, err
	}
	existing, _ = os.Stat(path)
	switch {
	case existing == nil:
		return path, nil, nil
	case existing.IsDir():
		return "", nil, fmt.Errorf("cannot write %s: it is a folder", path)
	case !existing.Mode().IsRegular(), path == "/dev/stdout", strings.HasPrefix(path, "/dev/fd/"):
		return "", nil, nil
	}
	target, err = filepath.EvalSymlinks(path)
	return target, existing, describe(path, err)
}

// Probe tells, before long work, whether a file could be written to path.
func Probe(path string) error {
	if IsStream(path) {
		return nil
	}
	probed := errors.New("probed")
	if err := Write(path, func(io.Writer) error { return probed }); !errors.Is(err, probed) {
		return err
	}
	return nil
}

// IsStream reports whether writing to path would append to it rather than replace it.
func IsStream(path string) bool {
	target, _, err := resolve(path)
	return err == nil && target == ""
}

// WriteBytes is Write for contents in memory.
func WriteBytes(path string, data []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// fillOpened writes the file of one name, and speaks of it by another.
func fillOpened(name, path string, flags int, like fs.FileInfo, fill func(io.Writer) error) error {
	file, err := os.OpenFile(name, os.O_WRONLY|flags, 0o666)
	if err != nil {
		return describe(path, err)
	}
	defer file.Close()
	if like != nil {
		_ = file.Chmod(like.Mode().Perm()) // not every file system has modes
	}
	if err := fillBuffered(file, path, fill); err != nil {
		return err
	}
	if flags&os.O_CREATE != 0 {
		err = file.Sync()
	}
	return describe(path, errors.Join(err, file.Close()))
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
