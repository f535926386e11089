package strategy

import (
	"context"
	"runtime/metrics"
	"time"
)

const memoryPoll = 20 * time.Millisecond

// WithinMemory returns a context that ends when this process holds more than the plan allows.
func (p *Plan) WithinMemory(ctx context.Context) (limited context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		samples := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for sleep(ctx, memoryPoll) {
			if metrics.Read(samples); samples[0].Value.Uint64() > uint64(p.Memory) {
				p.Note("stopped at the memory limit")
				cancel()
			}
		}
	}()
	return ctx, func() {
		cancel()
		<-done
	}
}
