package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
)

// This file keeps two lists for the whole process: its inputs, which no write may replace, and its unfinished files.
// Only a command registers inputs; the library alone has none.
var process struct {
	sync.Mutex
	inputs     []fs.FileInfo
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
	if info.Mode().IsRegular() {
		process.inputs = append(process.inputs, info)
	}
}

// Check refuses a path that leads to a protected file.
func Check(path string) error {
	existing, err := os.Stat(path)
	process.Lock()
	defer process.Unlock()
	for _, input := range process.inputs {
		if err == nil && os.SameFile(input, existing) {
			return fmt.Errorf("cannot write %s: %w", path, ErrIsInput)
		}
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
