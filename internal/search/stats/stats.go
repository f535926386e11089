// Package stats adds up the time and the gains of each method of a search.
package stats

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"
	"time"
)

// Gain is how many phrases each bound has moved.
type Gain struct{ Lower, Upper int }

// Clock tells how long a method has had cores.
type Clock func() time.Duration

// WallClock is the Clock of work that never waits for a core.
func WallClock() time.Duration { return time.Since(processStart) }

var processStart = time.Now()

type row struct {
	method string
	time   time.Duration
	turns  int
	Gain
}

// Book keeps the statistics, and is safe for concurrent use. A nil Book keeps nothing.
type Book struct {
	mutex sync.Mutex
	rows  []row
}

// Turn counts a turn of a method, and times it until end is called.
func (b *Book) Turn(method string, clock Clock) (end func()) {
	if b == nil {
		return func() {}
	}
	began := clock()
	return func() { b.add(row{method: method, time: clock() - began, turns: 1}) }
}

// Credit gives a gain to a method.
func (b *Book) Credit(method string, gain Gain) {
	if b != nil {
		b.add(row{method: method, Gain: gain})
	}
}

func (b *Book) add(more row) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	at := slices.IndexFunc(b.rows, func(r row) bool { return r.method == more.method })
	if at < 0 {
		b.rows = append(b.rows, more)
		return
	}
	r := &b.rows[at]
	r.time += more.time
	r.turns += more.turns
	r.Lower += more.Lower
	r.Upper += more.Upper
}

// String returns a table, with the methods in the order in which they first came up.
func (b *Book) String() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "method\ttime (s)\tturns\tbound raised\tphrases saved")
	for _, r := range b.rows {
		fmt.Fprintf(w, "%s\t%.3f\t%d\t%d\t%d\n", r.method, r.time.Seconds(), r.turns, r.Lower, r.Upper)
	}
	w.Flush()
	return table.String()
}
