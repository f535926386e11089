package counts_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/counts"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

const ample = 1 << 40

// smallest asks for ever more phrases, from below the floor on.
func smallest(t require.TestingT, c testenv.Case) []int32 {
	search := counts.New(c.Index, ample, pace.Unlimited)
	for size := max(1, c.Index.Floor()-1); ; size++ {
		if answer := search.Ask(counts.Question{Size: size}); !answer.Refuted {
			require.Len(t, answer.Ends, size)
			c.RequireParsing(t, answer.Ends)
			return answer.Ends
		}
	}
}

func TestItsOptimaAreThoseOfExhaustiveSearch(t *testing.T) {
	aboveFloor := 0
	testenv.Check(t, 600, func(t *rapid.T) {
		c := testenv.DrawCase(t, 30)
		require.Len(t, smallest(t, c), c.Optimum())
		aboveFloor += c.Optimum() - c.Index.Floor()
	})
	require.Greater(t, aboveFloor, 15)
}

func TestItsOptimaAreThoseOfTheCompactFormulation(t *testing.T) {
	testenv.Check(t, 80, func(t *rapid.T) {
		c := testenv.DrawCase(t, 200)
		formula, err := compact.New(t.Context(), c.Index, c.Index.N, ample)
		require.NoError(t, err)
		solver, _, err := maxsat.Run(t.Context(), formula, maxsat.Options{})
		require.NoError(t, err)
		require.Len(t, smallest(t, c), int(solver.LowerBound()))
	})
}

func thueMorse(t *testing.T, length int, variant parsing.Variant) testenv.Case {
	t.Helper()
	text, err := families.Generate("thue-morse", families.Parameters{Size: length, Alphabet: 2})
	require.NoError(t, err)
	return testenv.NewCase(t, string(text), variant)
}

func TestItProvesALongWord(t *testing.T) {
	assert.Len(t, smallest(t, thueMorse(t, 25_860, parsing.End)), 32)
}

func TestItGivesUpWithoutAnAnswer(t *testing.T) {
	x := thueMorse(t, 65_966, parsing.KN).Index
	hard := counts.Question{Size: 39}
	assert.Zero(t, counts.New(x, ample, func(int) bool { return false }).Ask(hard), "stopped")
	assert.Zero(t, counts.New(x, 100_000, pace.Unlimited).Ask(hard), "out of memory")
	hard.Wanted = func() bool { return false }
	assert.Zero(t, counts.New(x, ample, pace.Unlimited).Ask(hard), "unwanted")
}
