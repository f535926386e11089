package hunt

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

func TestTheBeamAloneFindsTheExhaustiveRecord(t *testing.T) {
	const length, runs = 14, 24
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		goals := []Goal{{Above: ZE, Below: ZNo}, {Above: ZE, Below: ZEnd},
			{Above: ZNo, Below: Z}, {Above: ZNo, Below: ZE}}
		for _, kind := range []change.Kind{change.Substitute, change.Delete, change.Reverse} {
			goals = append(goals, Goal{Above: ZE, Below: ZE, Change: kind})
		}
		for _, goal := range goals {
			goal.Variant = variant
			options := Options{Goal: goal, Length: length, Letters: "ab", Jobs: 1, Memory: 1 << 30}
			records, exhausted := New(options).Exhaust(t.Context())
			require.Equal(t, length, exhausted)
			want := records[len(records)-1].Ratio
			h := New(options)
			for h.runs < runs && want.Exceeds(h.front.UpTo(length)) {
				h.Step(t.Context())
			}
			assert.InDelta(t, want.Value(), h.front.UpTo(length).Value(), 1e-9, "%v", goal)
		}
	}
}

func TestNeitherCoresNorStopsChangeTheTexts(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	var fronts []Front[*Find]
	for jobs := 1; jobs <= 3; jobs += 2 {
		h := New(Options{Goal: Goal{Above: ZE, Below: ZEnd}, Length: 300, Letters: "ab", Jobs: jobs, Memory: 1 << 30})
		for h.runs < 10 {
			h.Step(t.Context())
			if jobs > 1 {
				h.Step(stopped)
			}
		}
		fronts = append(fronts, h.front)
	}
	assert.Equal(t, fronts[0][:len(fronts[0])-1], fronts[1][:len(fronts[0])-1])
}

func TestARecordIsTheFirstWithARatioThatNoShorterTextHas(t *testing.T) {
	var front Front[Mark]
	for _, c := range []struct {
		Mark
		isRecord bool
	}{
		{Mark{10, Ratio{3, 2}}, true}, {Mark{10, Ratio{6, 4}}, false}, {Mark{20, Ratio{3, 2}}, false},
		{Mark{20, Ratio{2, 1}}, true}, {Mark{30, Ratio{3, 1}}, true}, {Mark{8, Ratio{4, 2}}, true},
	} {
		assert.Equal(t, c.isRecord, front.Offer(c.Mark), "%v", c.Mark)
	}
	assert.Equal(t, Front[Mark]{{8, Ratio{4, 2}}, {30, Ratio{3, 1}}}, front)
	assert.Equal(t, 1, front.FirstAbove(2))
}
