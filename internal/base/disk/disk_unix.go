//go:build linux || darwin

// Package disk tells how much may still be written into a folder.
package disk

import (
	"math"
	"syscall"
)

// Free returns the bytes that may be written. Where the system does not say, there is no limit.
func Free(dir string) int64 {
	var stat syscall.Statfs_t
	if syscall.Statfs(dir, &stat) != nil || stat.Blocks == 0 {
		return math.MaxInt64
	}
	return int64(min(float64(stat.Bavail)*float64(stat.Bsize), 1<<62))
}
