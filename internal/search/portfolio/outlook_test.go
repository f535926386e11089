package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/paths"
)

func TestThePromiseKeepsUpWithTheSteps(t *testing.T) {
	var o outlook
	reach := func(phrases int64) { o.take(&lagrange.Evaluation{Bound: paths.Bound{Cost: phrases * paths.Unit}}) }
	reach(100)
	o.review(50, wideGap)
	reach(110)
	o.review(100, wideGap)
	assert.InDelta(t, 120, o.promised, 1e-9)
	reach(112)
	assert.InDelta(t, 120, o.promised, 1e-9)
	reach(119)
	assert.InDelta(t, 128, o.promised, 1e-9)
}
