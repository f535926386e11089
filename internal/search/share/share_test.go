package share_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/search/share"
	"github.com/lzend/lzend/internal/search/tune"
)

const second = 1e9

func TestWorkGoesByRecentGainForWork(t *testing.T) {
	type records = []share.Record
	floor := tune.Floor
	for name, c := range map[string]struct {
		records     records
		least, most float64 // the first method's part
	}{
		"alone, without a gain":   {records{{Work: second}}, 1, 1},
		"equal gains":             {records{{Gain: 3, Work: second}, {Gain: 3, Work: second}}, 0.5, 0.5},
		"twice the gain":          {records{{Gain: 20, Work: second}, {Gain: 10, Work: second}}, 0.75, 0.8},
		"the same in half a turn": {records{{Gain: 20, Work: second}, {Gain: 10, Work: second / 2}}, 0.48, 0.5},
		"a fraction counts":       {records{{Gain: 0.4, Work: second}, {Work: second}}, 0.85, 0.9},
		"no gain keeps the floor": {records{{Work: second}, {Gain: 50, Work: second}}, floor, floor + 0.001},
		"far behind":              {records{{Gain: 9, Work: second, Behind: 90}, {Gain: 1, Work: second}}, floor, 0.03},
		"nearly caught up":        {records{{Gain: 90, Work: second, Behind: 9}, {Gain: 1, Work: second}}, 0.95, 1},
		"it comes back":           {records{{Work: second / 10}, {Work: second}}, 0.95, 1},
		"so does one behind":      {records{{Work: second / 40, Behind: 5}, {Work: second}}, 0.9, 1},
		"a discounted gain":       {records{{Gain: 9, Work: second, Discount: 0.98}, {Gain: 1, Work: second}}, 0, 0.05},
		"on trial":                {records{{Work: second, Hope: 1}, {Gain: 50, Work: second}}, 0.5, 0.5},
		"on trial, with hope":     {records{{Work: second, Hope: 3}, {Gain: 50, Work: second}}, 0.85, 0.9},
		"on trial beside a loser": {records{{Work: second, Hope: 1}, {Work: second / 9, Behind: 50}}, 0.95, 1},
	} {
		parts := share.Parts(c.records)
		assert.GreaterOrEqual(t, parts[0], c.least-1e-9, name)
		assert.LessOrEqual(t, parts[0], c.most+1e-9, name)
		sum := 0.0
		for _, part := range parts {
			sum += part
		}
		assert.InDelta(t, 1, sum, 1e-9, name)
	}
}

func TestARecordIsOfTheLatestWork(t *testing.T) {
	p := share.Progress{Hope: 2, Trial: 10, Start: 100}
	assert.Equal(t, share.Record{Work: 5, Hope: 2}, p.Record(5, 7))
	assert.Equal(t, share.Record{Work: 11, Behind: 7}, p.Record(11, 7), "the trial is over")
	p.Report(20, 150)
	assert.Equal(t, share.Record{Gain: 50, Work: 25}, p.Record(25, 0))
	p.Report(50, 160)
	p.Report(80, 155)
	p.Report(100, 161)
	assert.Equal(t, share.Record{Gain: 1, Work: 50}, p.Record(100, 0))

	p = p.Anew(100, 30)
	assert.Equal(t, share.Record{Work: 5, Hope: 2}, p.Record(105, 0))
	p.Report(120, 34)
	assert.Equal(t, share.Record{Gain: 4, Work: 20}, p.Record(120, 0))
}
