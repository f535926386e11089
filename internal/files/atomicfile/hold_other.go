//go:build !(linux || darwin || freebsd || netbsd || openbsd || dragonfly)

package atomicfile

import (
	"os"
	"time"
)

// Windows cannot rename a file that is held open, so here only its age tells that one is abandoned.
const abandonedAfter = time.Hour

func hold(file *os.File) (release func()) {
	_ = file.Close()
	return func() {}
}

func removeUnlessHeld(path string) {
	if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > abandonedAfter {
		_ = os.Remove(path)
	}
}
