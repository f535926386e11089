package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/search/tune"
)

func TestTheSideThatGainsFasterGetsMoreOfTheCores(t *testing.T) {
	var b balance
	assert.InDelta(t, 1-tune.LeastSide, b.part(upperSide), 1e-9, "before the first parsing")
	b.record(upperSide, gain{100, 50_000})
	assert.InDelta(t, evenSides, b.part(upperSide), 1e-9, "before both have a rate")

	b.record(upperSide, gain{200, 51_000})
	b.record(lowerSide, gain{100, 0})
	b.record(lowerSide, gain{200, 3000})
	assert.InDelta(t, 0.75, b.part(lowerSide), 0.01)

	for work := int64(300); work <= 400; work += 100 {
		b.record(lowerSide, gain{work, 3000})
	}
	assert.InDelta(t, tune.LeastSide, b.part(lowerSide), 1e-9, "early gains are forgotten")

	b.setMisled(true)
	assert.InDelta(t, evenSides, b.part(lowerSide), 1e-9, "a bound whose gains cannot show yet is not starved")

	b.setMisled(false)
	b.retire()
	assert.InDelta(t, evenSides, b.part(lowerSide), 1e-9)
}

func TestTheBoundKeepsItsPartAndAtLeastHalfForItsLastWork(t *testing.T) {
	for gained, want := range map[float64]float64{3000: 0.75, 300: evenSides} {
		var b balance
		b.record(upperSide, gain{100, 0})
		b.record(upperSide, gain{200, 1000})
		b.record(lowerSide, gain{100, 0})
		b.record(lowerSide, gain{200, gained})
		b.hold()
		b.record(upperSide, gain{300, 90_000})
		assert.InDelta(t, want, b.part(lowerSide), 0.01)
	}
}
