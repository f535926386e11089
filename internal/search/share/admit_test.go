package share_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/search/share"
)

func TestWhenAMethodMayStart(t *testing.T) {
	const second = 1e9
	needs := share.Needs{Inputs: share.RipePrices | share.Formula, Bytes: 100, StartUp: second, WidestGap: 24}
	due := share.Moment{
		Inputs: needs.Inputs | share.SteadyShares, Room: 100, Gap: 24, Work: second, WorkLeft: 2 * second,
	}
	type change func(*share.Needs, *share.Moment)
	var (
		lacking     change = func(_ *share.Needs, m *share.Moment) { m.Inputs = share.RipePrices }
		cramped     change = func(_ *share.Needs, m *share.Moment) { m.Room = 99 }
		wide        change = func(_ *share.Needs, m *share.Moment) { m.Gap = 25 }
		untimely    change = func(n *share.Needs, _ *share.Moment) { n.Occasion = share.StalledBound }
		anyGap      change = func(n *share.Needs, _ *share.Moment) { n.WidestGap = 0 }
		early       change = func(_ *share.Needs, m *share.Moment) { m.Work = second / 2 }
		resumed     change = func(n *share.Needs, _ *share.Moment) { n.Waited = 4 * second }
		late        change = func(_ *share.Needs, m *share.Moment) { m.WorkLeft = 1.9 * second }
		cheap       change = func(_ *share.Needs, m *share.Moment) { m.Granted = second }
		alone       change = func(_ *share.Needs, m *share.Moment) { m.IsAlone = true }
		failed      change = func(_ *share.Needs, m *share.Moment) { m.Failures++ }
		twiceAsLong change = func(_ *share.Needs, m *share.Moment) { m.Work *= 2 }
		wasteful    change = func(_ *share.Needs, m *share.Moment) { m.Wasted = 2 * second }
	)
	for name, row := range map[string]struct {
		changes []change
		admits  bool
	}{
		"when all is just enough":           {nil, true},
		"without an input":                  {[]change{lacking}, false},
		"without its memory":                {[]change{cramped}, false},
		"without its occasion":              {[]change{untimely}, false},
		"at too wide a gap":                 {[]change{wide}, false},
		"at any gap, if it names none":      {[]change{wide, anyGap}, true},
		"before the others did as much":     {[]change{early}, false},
		"if they did so in an earlier run":  {[]change{early, resumed}, true},
		"too near the time limit":           {[]change{late}, false},
		"cheap, whatever the time and gap":  {[]change{cheap, early, late, wide, untimely}, true},
		"cheap, but without an input":       {[]change{cheap, lacking}, false},
		"cheap, but without its memory":     {[]change{cheap, cramped}, false},
		"alone, whatever the time":          {[]change{alone, early, late}, true},
		"alone, but at too wide a gap":      {[]change{alone, wide}, false},
		"after a failure":                   {[]change{failed}, false},
		"after a failure, though cheap":     {[]change{failed, cheap, alone, resumed}, false},
		"after a failure and twice as long": {[]change{failed, twiceAsLong}, true},
		"after two and twice as long":       {[]change{failed, failed, twiceAsLong}, false},
		"after two and four times as long":  {[]change{failed, failed, twiceAsLong, twiceAsLong}, true},
		"after a failure that took longer":  {[]change{failed, twiceAsLong, wasteful}, false},
	} {
		declared, now := needs, due
		for _, apply := range row.changes {
			apply(&declared, &now)
		}
		assert.Equal(t, row.admits, share.Admits(declared, now), name)
	}
	assert.True(t, share.Admits(share.Needs{}, share.Moment{}), "a method that needs nothing")
}
