package atomicfile

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

const mostLinks = 40

// resolve returns no target for a pipe, a device or a file that the shell has opened, which must
// not be replaced.
func resolve(path string) (target string, existing fs.FileInfo, err error) {
	if err := Check(path); err != nil {
		return "", nil, err
	}
	existing, _ = os.Stat(path)
	switch {
	case existing == nil:
	case existing.IsDir():
		return "", nil, fmt.Errorf("cannot write %s: it is a folder", path)
	case !existing.Mode().IsRegular():
		return "", nil, nil
	}
	target, err = followLinks(path)
	if err != nil || isDescriptor(target) {
		return "", nil, describe(path, err)
	}
	return target, existing, nil
}

// followLinks also follows a link to a file that does not exist yet. It stops at the name of a descriptor.
func followLinks(path string) (string, error) {
	for range mostLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(cmp.Or(dir, "."))
		if err != nil {
			return "", err
		}
		path = filepath.Join(dir, name)
		next, _ := os.Readlink(path)
		switch {
		case next == "" || isDescriptor(path):
			return path, nil
		case filepath.IsAbs(next):
			path = next
		default:
			path = dir + string(filepath.Separator) + next // Join would take .. past a link wrongly
		}
	}
	return "", syscall.ELOOP
}

// Target returns the file that a write to path would replace, or path itself if that cannot be told.
func Target(path string) string {
	target, _ := followLinks(path)
	return cmp.Or(target, path)
}

func isDescriptor(path string) bool {
	dir := filepath.Dir(path)
	return dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && strings.HasSuffix(dir, "/fd")
}

// standardStream is the standard output or error that a path such as /dev/stdout names, or nil.
func standardStream(path string) *os.File {
	target, err := followLinks(path)
	if dir := filepath.Dir(target); err != nil || dir != "/dev/fd" && dir != fmt.Sprintf("/proc/%d/fd", os.Getpid()) {
		return nil
	}
	return map[string]*os.File{"1": os.Stdout, "2": os.Stderr}[filepath.Base(target)]
}

// IsStandardOutput reports whether a path names this process's standard output.
func IsStandardOutput(path string) bool { return standardStream(path) == os.Stdout }

// IsStream reports whether writing to path would append to it rather than replace it.
func IsStream(path string) bool {
	target, _, err := resolve(path)
	return err == nil && target == ""
}
