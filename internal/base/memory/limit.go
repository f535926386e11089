package memory

import (
	"runtime/debug"
	"runtime/metrics"
)

// Process is about what a Go program holds before it has done anything.
const Process = 12 << 20

// Limit is how much a piece of work may hold, counted as if it had a process to itself. The zero
// value is no limit.
type Limit struct {
	Bytes   int64
	foreign int64 // the heap that was there before
}

// NewLimit returns a limit that does not count the present heap, except for the given bytes, which are the work's own.
func NewLimit(bytes, own int64) Limit {
	if bytes <= 0 {
		return Limit{}
	}
	return Limit{bytes, max(0, Heap()-own)}
}

// Exceeded reports whether the heap, with its garbage, is above the limit.
func (l Limit) Exceeded() bool { return l.Bytes > 0 && Process+Heap()-l.foreign > l.Bytes }

// MakeRoom gives garbage back to the system if so many further bytes would pass the limit. The runtime would begin to
// collect only once it had allocated them.
func (l Limit) MakeRoom(bytes int64) {
	l.foreign -= bytes
	if l.Exceeded() {
		debug.FreeOSMemory()
	}
}

// Heap is the bytes of all objects, garbage included.
func Heap() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
