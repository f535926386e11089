package veripb

import "testing"

// LeaveFree makes each disk seem to have so many bytes free, until the test ends.
func LeaveFree(t *testing.T, bytes int64) {
	t.Helper()
	actual := freeBytes
	freeBytes = func(string) int64 { return bytes }
	t.Cleanup(func() { freeBytes = actual })
}
