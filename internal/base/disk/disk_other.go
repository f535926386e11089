//go:build !linux && !darwin

// Package disk tells how much may still be written into a folder.
package disk

import "math"

// Free returns the bytes that may be written. This system is not asked, so there is no limit.
func Free(string) int64 { return math.MaxInt64 }
