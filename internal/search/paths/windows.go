package paths

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index"
)

// Windows limit how long a phrase can be. They are in order, each says more than those before it,
// and a list never changes in place.
type Windows []index.Window

func windowEnd(w index.Window) int32 { return w.End }

// WindowAt is the strictest window for phrases that end at a position.
func WindowAt(x *index.Index, e int32) index.Window {
	return index.Window{End: e, Start: e - x.Longest(e)}
}

// AllWindows returns the windows of the index.
func AllWindows(x *index.Index) Windows {
	size := 0 // counted first, since there may be one for each symbol
	for range x.Windows {
		size++
	}
	return slices.AppendSeq(make(Windows, 0, size), x.Windows)
}

// Earliest is the first position at which a phrase that ends at e may start.
func (w Windows) Earliest(e int32) int32 {
	if passed := flat.Between(w, 0, e, windowEnd); len(passed) > 0 {
		return passed[len(passed)-1].Start
	}
	return 0
}

// Beyond is the first end from which no phrase may start before a position, if there is one.
func (w Windows) Beyond(position int32) (e int32, found bool) {
	at, _ := slices.BinarySearchFunc(w, position, func(window index.Window, position int32) int {
		return cmp.Compare(window.Start, position)
	})
	if at == len(w) {
		return 0, false
	}
	return w[at].End, true
}

// With adds windows, which it sorts.
func (w Windows) With(more []index.Window) Windows {
	if len(more) == 0 {
		return w
	}
	slices.SortFunc(more, func(a, b index.Window) int { return cmp.Compare(a.End, b.End) })
	merged := make(Windows, 0, len(w)+len(more))
	start := int32(0)
	for len(w)+len(more) > 0 {
		var next index.Window
		if len(w) == 0 || len(more) > 0 && more[0].End <= w[0].End {
			next = more[0]
			more = more[1:]
		} else {
			next = w[0]
			w = w[1:]
		}
		if next.Start > start {
			merged = append(merged, next)
			start = next.Start
		}
	}
	return merged
}

// Stored is the windows as a certificate has them.
func (w Windows) Stored() []check.WindowLine {
	stored := make([]check.WindowLine, len(w))
	for i, window := range w {
		stored[i] = check.WindowLine{S: window.Start - 1, E: window.End}
	}
	return stored
}

// WindowsOf undoes Stored.
func WindowsOf(prices *check.Prices) Windows {
	windows := make([]index.Window, len(prices.Windows))
	for i, w := range prices.Windows {
		windows[i] = index.Window{End: w.E, Start: w.S + 1}
	}
	return Windows{}.With(windows)
}

// FloorPrices returns the windows that prove the LZ77 bound.
func FloorPrices(x *index.Index) *check.Prices {
	prices := &check.Prices{}
	for e := x.N; e > 0 && e > x.Longest(e); e -= x.Longest(e) {
		prices.Windows = append(prices.Windows, check.WindowLine{S: e - x.Longest(e) - 1, E: e})
	}
	slices.Reverse(prices.Windows)
	return prices
}
