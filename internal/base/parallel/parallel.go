// Package parallel spreads a loop over cores, and waits for work on another.
package parallel

import (
	"sync"
	"sync/atomic"
)

// Each calls work for 0..n-1 on at most so many goroutines, the caller's among them. Worker tells
// which, so that each can have buffers of its own.
func Each(n, workers int, work func(worker, i int)) {
	if min(n, workers) <= 1 {
		for i := range n {
			work(0, i)
		}
		return
	}
	var next atomic.Int64
	take := func(worker int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(worker, i)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(n, workers); worker++ {
		group.Go(func() { take(worker) })
	}
	take(0)
	group.Wait()
}

// Chunks covers 0..n-1 with ranges whose size is a multiple of grain.
func Chunks(n, grain, workers int, work func(from, to int)) {
	if n <= grain || workers <= 1 {
		work(0, n)
		return
	}
	size := (n/(4*workers)/grain + 1) * grain
	Each((n+size-1)/size, workers, func(_, i int) { work(i*size, min(n, (i+1)*size)) })
}
