package growing_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/families"
)

func TestGreedyIsAsTheDefinitionSays(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.DrawCase(t, 400)
		require.Equal(t, oracle.Greedy(c.Text, c.Variant.Explicit()), growing.Greedy(c.Index))
	})
}

func TestGreedyInLongRepeatsIsWhatTryingEachEndGives(t *testing.T) {
	testenv.Check(t, 60, func(t *rapid.T) {
		first, err := families.Generate(families.Random,
			families.Parameters{Size: rapid.IntRange(50, 2000).Draw(t, "size"), Alphabet: 3})
		require.NoError(t, err)
		var text bytes.Buffer
		history := families.History{
			Copies: rapid.IntRange(2, 30).Draw(t, "copies"), Edits: rapid.IntRange(0, 3).Draw(t, "edits"),
		}
		require.NoError(t, history.Write(&text, first))
		requireGreedyByTrying(t, text.String())
	})
}

func TestGreedyInLongRunsIsWhatTryingEachEndGives(t *testing.T) {
	testenv.Check(t, 150, func(t *rapid.T) {
		periods := rapid.SliceOfN(rapid.StringMatching("[ab]{1,5}"), 1, 2).Draw(t, "periods")
		var text strings.Builder
		for range rapid.IntRange(2, 30).Draw(t, "runs") {
			run := strings.Repeat(rapid.SampledFrom(periods).Draw(t, "period"), 600)
			phase := rapid.IntRange(0, 2).Draw(t, "phase")
			text.WriteString(run[phase:][:rapid.SampledFrom(runLengths).Draw(t, "length")])
			text.WriteString(rapid.StringMatching("[bc]{1,2}").Draw(t, "between"))
		}
		requireGreedyByTrying(t, text.String())
	})
}

// runLengths repeat, so that some copies which begin before a run are legal.
var runLengths = []int{127, 128, 129, 131, 200, 201, 300, 303, 450, 590}

func requireGreedyByTrying(t *rapid.T, text string) {
	x := testenv.DrawIndex(t, testenv.Text(t, text), rapid.IntRange(0, 1).Draw(t, "explicit"))
	marks := x.NewMarks()
	s := int32(0)
	for _, e := range growing.Greedy(x) {
		want := x.Furthest(s)
		for !marks.Allow(s, want) {
			want--
		}
		require.Equal(t, want, e)
		marks.Add(e)
		s = e
	}
}
