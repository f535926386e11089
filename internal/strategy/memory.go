package strategy

import (
	"context"
	"runtime/metrics"
	"time"

	"github.com/lzend/lzend/internal/memory"
)

const (
	memoryPoll = 20 * time.Millisecond
	// modestHeap is a size below which the machine is not asked what it has left.
	modestHeap = 256 << 20
	// bytesPerPhrase is about what the bounds need for each phrase of the greedy parsing.
	bytesPerPhrase = 1500
)

// WithinMemory returns a context that ends when this process holds more than the plan allows, or
// the machine could not give it another quarter.
func (p *Plan) WithinMemory(ctx context.Context) (limited context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		for sleep(ctx, memoryPoll) {
			metrics.Read(heap)
			switch held := int64(heap[0].Value.Uint64()); {
			case p.Memory > 0 && held > p.Memory:
				p.runOutOfMemory("stopped at the memory limit")
				cancel()
			case held > modestHeap && memory.Check(held/4) != nil:
				p.runOutOfMemory("stopped, since the machine is running out of memory")
				cancel()
			}
		}
	}()
	return ctx, func() {
		cancel()
		<-done
	}
}

func (p *Plan) runOutOfMemory(message string) {
	p.OutOfMemory.Store(true)
	p.Note(message)
}
