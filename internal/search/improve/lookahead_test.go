package improve_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func TestLookingAheadGivesAParsing(t *testing.T) {
	for longest, cases := range map[int]int{30: 1000, 3000: 150} {
		testenv.Check(t, cases, func(t *rapid.T) {
			c := testenv.DrawCase(t, longest)
			c.RequireParsing(t, improve.LookAhead(c.Index, pace.Unlimited))
		})
	}
}

func TestLookingAheadBeatsGreedy(t *testing.T) {
	dna, err := families.Generate(families.Random, families.Parameters{Size: 50_000, Alphabet: 4})
	require.NoError(t, err)
	prose, err := os.ReadFile("../../../docs/solving.md")
	require.NoError(t, err)
	for _, row := range []struct {
		text     []byte
		variant  parsing.Variant
		perMille int
	}{{dna, parsing.End, 950}, {dna, parsing.KN, 998}, {prose, parsing.End, 980}, {prose, parsing.KN, 980}} {
		x := testenv.Index(t, string(row.text), row.variant)
		assert.Less(t, 1000*len(improve.LookAhead(x, pace.Unlimited)), row.perMille*len(x.Greedy()), row.variant)
	}
	assert.Nil(t, improve.LookAhead(testenv.Index(t, string(dna), parsing.End), func(int) bool { return false }))
}
