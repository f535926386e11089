package parallel_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/base/parallel"
)

func TestEveryIndexIsVisitedOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 1000} {
		for workers := range 5 {
			visits := make([]int, n)
			parallel.Each(n, workers, func(worker, i int) { visits[i] += 1 + worker/max(1, workers) })
			parallel.Chunks(n, 3, workers, func(from, to int) {
				for i := from; i < to; i++ {
					visits[i] += 1 + from%3
				}
			})
			assert.Equal(t, slices.Repeat([]int{2}, n), visits, "%d on %d", n, workers)
		}
	}
}
