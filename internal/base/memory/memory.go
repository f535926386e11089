// Package memory tells how much more this process may allocate, so that large input is refused
// with a figure instead of crashing the runtime.
package memory

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"unsafe"
)

// negligible is a need that is not worth asking the system about.
const negligible = 32 << 20

const hugePage = 2 << 20

// Available is the number of bytes that can still be allocated, as far as the system says.
func Available() int64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	return systemRoom(int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64()))
}

// ForPrograms is what each of so many other programs may hold at once, so that together they leave the machine a tenth
// of what it has free. It is 0 where the system does not say.
func ForPrograms(count int) int64 {
	room := machineRoom()
	if room == math.MaxInt {
		return 0
	}
	return max(Process, room/10*9/int64(max(1, count)))
}

// Check refuses a further need that does not fit. The error's text is worded to follow the name of what has the need.
func Check(need int64) error {
	if need < negligible || need <= Available() {
		return nil
	}
	runtime.GC() // an earlier stage's index may be garbage by now
	if available := Available(); need > available {
		return Shortage{need, available}
	}
	return nil
}

// Shortage is the error of Check.
type Shortage struct{ need, available int64 }

func (s Shortage) Error() string {
	return fmt.Sprintf("needs about %s of memory, and only %s is available", Spell(s.need), Spell(s.available))
}

// Spell writes a number of bytes for people.
func Spell(bytes int64) string {
	if bytes >= 10<<30 || bytes >= 1<<30 && bytes%(1<<30) == 0 {
		return fmt.Sprintf("%d GiB", bytes>>30)
	}
	return fmt.Sprintf("%d MiB", (bytes+1<<20-1)>>20)
}

// Large allocates an array that may be large. Where it can, it asks for huge pages, without which much time goes into
// mapping pages and translating addresses.
func Large[T comparable](length int) []T {
	array := make([]T, length)
	if size := length * int(unsafe.Sizeof(array[0])); size >= hugePage {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&array[0])), size))
	}
	return array
}

// Recycle is called between two stages that each hold about so many bytes. If that is much, it gives
// the first one's back to the system: the second's arrays seldom fit the holes, and would add to the peak.
func Recycle(bytes int64) {
	if bytes >= 64<<20 {
		debug.FreeOSMemory()
	}
}
