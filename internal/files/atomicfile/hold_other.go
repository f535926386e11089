//go:build !(linux || darwin || freebsd || netbsd || openbsd || dragonfly)

package atomicfile

import "os"

// Windows can neither remove nor rename a file that is open, so an open file needs no lock.

func hold(*os.File) {}

func prepareRenaming(file *os.File) { _ = file.Close() }

func removeUnlessHeld(path string) { _ = os.Remove(path) }

func numberOf(os.FileInfo) uint64 { return 0 }
