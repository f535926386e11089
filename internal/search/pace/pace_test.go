package pace_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/search/pace"
)

func TestALoopReportsAllItsWorkInBatches(t *testing.T) {
	var reports []int
	working := pace.Func(func(work int) bool { reports = append(reports, work); return len(reports) < 3 })
	const rounds = 2*pace.Batch + 5
	for i := int32(1); i <= rounds; i++ {
		assert.Equal(t, i < rounds, working.Round(i, rounds, 10))
	}
	assert.Equal(t, []int{10 * pace.Batch, 10 * pace.Batch, 50}, reports)
}
