package proc

import "testing"

// PretendMemoryKills makes the kernel seem to kill for memory all the time, until the test ends.
func PretendMemoryKills(t *testing.T) {
	t.Helper()
	actual := memoryKills
	kills := int64(0)
	memoryKills = func() int64 {
		kills++
		return kills
	}
	t.Cleanup(func() { memoryKills = actual })
}
