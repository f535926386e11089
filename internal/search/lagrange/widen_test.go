package lagrange

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAStringOfEveryVersionGetsItsConstraintInTheEnd(t *testing.T) {
	const versions, timesInAVersion = 10_000, 4
	occurrences := make([]int32, versions*timesInAVersion)
	for i := range occurrences {
		occurrences[i] = int32(i)
	}
	last := occurrences[len(occurrences)-1]
	assert.True(t, tooFrequent(occurrences, last, 1))
	assert.False(t, tooFrequent(occurrences, last/10, 1), "later occurrences do not count")
	assert.False(t, tooFrequent(occurrences, last, 1000))
}
