package beam_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/beam"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func TestABeamThatDropsNothingFindsTheExhaustiveOptimum(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		c := testenv.DrawCase(t, 16)
		run := beam.Run{Width: math.MaxInt, PerEnd: math.MaxInt, Sources: len(c.Text)}
		ends := beam.Search(c.Index, run, pace.Unlimited)
		c.RequireParsing(t, ends)
		require.Len(t, ends, c.Optimum())
	})
}

func TestEveryRunGivesALegalParsing(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		c := testenv.DrawCase(t, 600)
		run := beam.Vary(rapid.IntRange(0, 8).Draw(t, "turn"), rapid.Uint64().Draw(t, "seed"), 1<<30)
		run.Sources = rapid.IntRange(1, 20).Draw(t, "sources")
		c.RequireParsing(t, beam.Search(c.Index, run, pace.Unlimited))
	})
}

func word(t *testing.T, family string, size int) testenv.Case {
	t.Helper()
	text, err := families.Generate(family, families.Parameters{Size: size, Alphabet: 2})
	require.NoError(t, err)
	return testenv.NewCase(t, string(text), parsing.End)
}

func TestThePullPreparesTheLastPhrase(t *testing.T) {
	c := word(t, "fibonacci", 207_453)
	size := func(pull float64) int {
		return len(beam.Search(c.Index, beam.Run{Width: 64, PerEnd: 4, Sources: 16, Pull: pull}, pace.Unlimited))
	}
	assert.Equal(t, c.Index.Floor(), size(1))
	assert.Greater(t, size(0), c.Index.Floor())
}

func TestItsWorkFollowsThePhrasesAndNotTheLength(t *testing.T) {
	workFor := func(length int) (work int) {
		beam.Search(word(t, "thue-morse", length).Index, beam.Vary(4, 0, 1<<30), func(more int) bool {
			work += more
			return true
		})
		return work
	}
	assert.Less(t, workFor(1_000_003), 4*workFor(10_007))
}

func TestEndsThatStayInDoubtForLongAreSettled(t *testing.T) {
	const k = 7
	c := word(t, families.LowerBound, k)
	ends := beam.Search(c.Index, beam.Run{Width: 32, PerEnd: 4, Sources: 16}, pace.Unlimited)
	c.RequireParsing(t, ends)
	assert.Less(t, len(ends), 2<<k+2*k+4, "greedy has twice as many")
}

func TestARunThatIsGivenUpHasNoParsing(t *testing.T) {
	run := beam.Vary(0, 0, 1<<30)
	run.Promising = func(phrases int, _ int32) bool { return phrases < 5 }
	assert.Nil(t, beam.Search(word(t, "fibonacci", 1000).Index, run, pace.Unlimited))
}
