//go:build !linux

package memory

import "math"

func systemRoom(_, _ int64) int64 { return math.MaxInt }

func preferHugePages([]byte) {}
