//go:build !linux

package memory

import "math"

func systemRoom(_, _ int64) int64 { return math.MaxInt }

func machineRoom() int64 { return math.MaxInt }

// Kills counts the processes that the kernel has killed for lack of memory. This system does not say.
func Kills() int64 { return 0 }

func preferHugePages([]byte) {}
