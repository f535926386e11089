package suffixtree

import (
	"runtime"
	"sync"
)

// smallestChunk keeps short texts on one goroutine.
const smallestChunk = 1 << 17

// inChunks covers 0..n-1 with calls of work on all cores. On a long text these loops wait for
// memory, which several cores do at once.
func inChunks(n int, work func(from, to int)) {
	if n < 2*smallestChunk {
		work(0, n)
		return
	}
	size := max(smallestChunk, n/runtime.GOMAXPROCS(0)+1)
	var group sync.WaitGroup
	for from := 0; from < n; from += size {
		group.Go(func() { work(from, min(n, from+size)) })
	}
	group.Wait()
}
