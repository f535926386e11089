package hunt

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

// sizeOf works a measure out with the index, which shares nothing with a gauge.
func sizeOf(t require.TestingT, text []byte, measure Measure, variant parsing.Variant) int {
	x := testenv.Index(t, string(text), variant)
	return map[Measure]int{Z: x.LZ77(), ZNo: x.LZ77NoOverlap(), ZKN: x.Floor(), ZE: len(growing.Greedy(x))}[measure]
}

func drawGoal(t *rapid.T) Goal {
	goal := Goal{Variant: testenv.Variants().Draw(t, "variant")}
	counted := []Measure{Z, ZNo, ZE, ZE, ZE}
	if goal.Variant == parsing.KN {
		counted = append(counted, ZKN)
	}
	goal.Above = rapid.SampledFrom(counted).Draw(t, "above")
	goal.Below = rapid.SampledFrom(append(counted, ZEnd)).Draw(t, "below")
	goal.Change = rapid.SampledFrom(append([]change.Kind{"", ""}, change.Kinds...)).Draw(t, "change")
	return goal
}

func TestEveryMoveIsMeasuredAsTheIndexMeasuresItsText(t *testing.T) {
	testenv.Check(t, testenv.Scaled(600), func(t *rapid.T) {
		goal := drawGoal(t)
		letters := rapid.SampledFrom([]string{"ab", "ab", "abc", "aaaaaaab"}).Draw(t, "letters")
		w := New(Options{Goal: goal, Length: 1 << 12, Letters: letters, Jobs: 1}).workers[0]
		w.source.Seed(rapid.Uint64().Draw(t, "seed"), 0)
		w.mover.longest = rapid.SampledFrom([]int32{4, 20, 250}).Draw(t, "longest")
		w.mover.usual = w.mover.longest
		opening := recipe{moves: []move{{letter: 'a'}, {letter: 'a'}}}
		opening.edit = change.Edit[byte]{Kind: goal.Change, Position: 1, Symbol: 'b'}
		states := []*state{w.load(opening, &state{})}
		for range 14 {
			parent := states[len(states)-1-int(w.mover.below(int32(min(2, len(states)))))]
			w.load(parent.recipe, parent)
			var m move
			for range 3 {
				if m = w.mover.draw(); w.mover.below(5) == 0 {
					m = move{letter: w.mover.letter()}
				}
				mark, _ := w.measure(m)
				plain := w.plain[:mark.Length]
				changed := plain
				if goal.Change != "" {
					changed = opening.edit.Append(nil, plain)
				}
				require.Equal(t, sizeOf(t, changed, goal.Above, goal.Variant), mark.Above, "%s", changed)
				if goal.Below == ZE {
					require.Equal(t, sizeOf(t, plain, ZE, goal.Variant), mark.Below, "%s", plain)
				} else if goal.Below != ZEnd {
					require.LessOrEqual(t, sizeOf(t, plain, goal.Below, goal.Variant), mark.Below, "%s", plain)
				}
			}
			states = append(states, w.load(parent.with(m), parent))
		}
	})
}
