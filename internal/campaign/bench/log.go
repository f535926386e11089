package bench

import (
	"fmt"
	"slices"
	"sync"
)

// A log keeps this many bytes from the start of a solver's output, and as many from its end.
const keptBytes = 128 << 10

// log is what a solver has printed on both its streams. It is safe for concurrent use.
type log struct {
	mutex      sync.Mutex
	head, tail []byte
	total      int64
}

func (l *log) Write(data []byte) (int, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.total += int64(len(data))
	room := min(len(data), keptBytes-len(l.head))
	l.head = append(l.head, data[:room]...)
	l.tail = append(l.tail, data[room:]...)
	if len(l.tail) > 2*keptBytes {
		l.tail = append(l.tail[:0], l.tail[len(l.tail)-keptBytes:]...)
	}
	return len(data), nil
}

func (l *log) contents() []byte {
	tail := l.tail[max(0, len(l.tail)-keptBytes):]
	if left := l.total - int64(len(l.head)+len(tail)); left > 0 {
		return slices.Concat(l.head, fmt.Appendf(nil, "\n[lzend has left out %d bytes]\n", left), tail)
	}
	return slices.Concat(l.head, tail)
}
