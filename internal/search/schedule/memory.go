package schedule

import (
	"context"
	"runtime/metrics"
	"time"

	"github.com/lzend/lzend/internal/base/memory"
)

const (
	memoryPoll = 20 * time.Millisecond
	// modestHeap is a size below which the machine is not asked what it has left.
	modestHeap = 256 << 20
)

// WithinMemory returns a context that ends, after a report, when this process holds more than the
// limit, unless that is 0, or when the machine could not give it another quarter.
func WithinMemory(ctx context.Context, limit int64, report func(message string)) (limited context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	stop := Every(ctx, memoryPoll, func() {
		metrics.Read(heap)
		switch held := int64(heap[0].Value.Uint64()); {
		case limit > 0 && held > limit:
			report("stopped at the memory limit")
			cancel()
		case held > modestHeap && memory.Check(held/4) != nil:
			report("stopped, since the machine is running out of memory")
			cancel()
		}
	})
	return ctx, func() {
		cancel()
		stop()
	}
}
