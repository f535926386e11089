package schedule

import (
	"context"
	"runtime"
	"time"

	"github.com/lzend/lzend/internal/base/memory"
)

const (
	memoryPoll = 20 * time.Millisecond
	// Below this size of the heap, the machine is asked for its free memory only when the heap has grown.
	modestHeap = 256 << 20
)

// WithinMemory returns a context that ends, after a report, when the limit is exceeded, or when the
// machine could not give this process another quarter.
func WithinMemory(
	ctx context.Context, limit memory.Limit, report func(message string),
) (limited context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	roomy := int64(0) // The machine had room at this size of the heap.
	short := func() bool {
		heap := memory.Heap()
		if heap > min(roomy, modestHeap) && memory.Available() < heap/4 {
			return true
		}
		roomy = max(roomy, heap)
		return false
	}
	stop := Every(ctx, memoryPoll, func() {
		if !limit.Exceeded() && !short() {
			return
		}
		runtime.GC() // Garbage does not count.
		if limit.Exceeded() {
			report("stopped at the memory limit")
			cancel()
		} else if short() {
			report("stopped, since the machine is running out of memory")
			cancel()
		}
	})
	return ctx, func() {
		cancel()
		stop()
	}
}
