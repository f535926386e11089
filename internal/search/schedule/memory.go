package schedule

import (
	"context"
	"runtime"
	"time"

	"github.com/lzend/lzend/internal/base/memory"
)

const (
	memoryPoll = 20 * time.Millisecond
	// modestHeap is a size below which the machine is not asked what it has left.
	modestHeap = 256 << 20
)

// WithinMemory returns a context that ends, after a report, when the limit is exceeded, or when the
// machine could not give this process another quarter.
func WithinMemory(ctx context.Context, limit memory.Limit, report func(message string)) (limited context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	stop := Every(ctx, memoryPoll, func() {
		if limit.Exceeded() {
			runtime.GC() // garbage does not count
		}
		if heap := memory.Heap(); limit.Exceeded() {
			report("stopped at the memory limit")
			cancel()
		} else if heap > modestHeap && memory.Check(heap/4) != nil {
			report("stopped, since the machine is running out of memory")
			cancel()
		}
	})
	return ctx, func() {
		cancel()
		stop()
	}
}
