package schedule

import (
	"context"
	"runtime"
	"time"

	"github.com/lzend/lzend/internal/base/memory"
)

const (
	memoryPoll = 20 * time.Millisecond
	// modestHeap is a size below which the machine is asked what it has left only when the heap has grown.
	modestHeap = 256 << 20
)

// WithinMemory returns a context that ends, after a report, when the limit is exceeded, or when the
// machine could not give this process another quarter.
func WithinMemory(
	ctx context.Context, limit memory.Limit, report func(message string),
) (limited context.Context, release func()) {
	ctx, cancel := context.WithCancel(ctx)
	roomy := int64(0) // the largest heap at which the machine had room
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
		runtime.GC() // garbage does not count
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
