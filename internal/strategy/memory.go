package strategy

import (
	"context"
	"runtime"
	"time"
)

const memoryPoll = 20 * time.Millisecond

// WithinMemory returns a context that ends when this process holds more than the plan allows.
func (p *Plan) WithinMemory(ctx context.Context) (limited context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		var stats runtime.MemStats
		for sleep(ctx, memoryPoll) {
			if runtime.ReadMemStats(&stats); stats.HeapAlloc > uint64(p.Memory) {
				p.OutOfMemory.Store(true)
				p.Note("stopped at the memory limit")
				cancel()
				return
			}
		}
	}()
	return ctx, func() {
		cancel()
		<-done
	}
}
