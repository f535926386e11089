package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"
)

// This file keeps two lists for the whole process: its inputs, which no write may replace, and its unfinished files.
// Only a command registers inputs; the library alone has none.
var process struct {
	sync.Mutex
	inputs     map[uint64][]fs.FileInfo // by their number, since there may be a million
	unfinished map[string]bool
}

// ErrIsInput is the cause of an error about writing a protected file.
var ErrIsInput = errors.New("that would overwrite the input")

// Protect keeps Write from replacing the files at these paths, under any of their names.
func Protect(paths ...string) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			protect(info)
		}
	}
}

// ProtectOpen is Protect for an open file, such as standard input.
func ProtectOpen(file *os.File) {
	if info, err := file.Stat(); err == nil {
		protect(info)
	}
}

func protect(info fs.FileInfo) {
	process.Lock()
	defer process.Unlock()
	if process.inputs == nil {
		process.inputs = map[uint64][]fs.FileInfo{}
	}
	if info.Mode().IsRegular() && !isProtected(info) {
		process.inputs[numberOf(info)] = append(process.inputs[numberOf(info)], info)
	}
}

func isProtected(info fs.FileInfo) bool {
	return slices.ContainsFunc(process.inputs[numberOf(info)], func(input fs.FileInfo) bool {
		return os.SameFile(input, info)
	})
}

// Check refuses a path that leads to a protected file.
func Check(path string) error {
	existing, err := os.Stat(path)
	process.Lock()
	defer process.Unlock()
	if err == nil && isProtected(existing) {
		return fmt.Errorf("cannot write %s: %w", path, ErrIsInput)
	}
	return nil
}

// Abandon removes the unfinished files of a process that is about to be killed.
func Abandon() {
	process.Lock()
	defer process.Unlock()
	for temporary := range process.unfinished {
		_ = os.RemoveAll(temporary)
	}
}

// begin lists a temporary file until finish is called, which removes it if it is still there.
func begin(temporary string) (finish func()) {
	process.Lock()
	defer process.Unlock()
	if process.unfinished == nil {
		process.unfinished = map[string]bool{}
	}
	process.unfinished[temporary] = true
	return func() {
		_ = os.RemoveAll(temporary)
		process.Lock()
		defer process.Unlock()
		delete(process.unfinished, temporary)
	}
}
