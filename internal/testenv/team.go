package testenv

import (
	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/search/pace"
)

// Team has so many goroutines, and is never stopped.
type Team int

// Size is their number.
func (t Team) Size() int { return int(t) }

// Each shares the tasks among them.
func (t Team) Each(n int, task pace.Task) bool {
	parallel.Each(n, int(t), func(worker, i int) { task(worker, i) })
	return true
}

// Pace always goes on.
func (Team) Pace(int) bool { return true }

// Inside always goes on too.
func (Team) Inside(int) pace.Func { return pace.Unlimited }
