package improve_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func unhurried(float64) bool { return false }

func TestLookingAheadGivesAParsing(t *testing.T) {
	for longest, cases := range map[int]int{30: 1000, 3000: 150} {
		testenv.Check(t, cases, func(t *rapid.T) {
			c := testenv.DrawCase(t, longest)
			c.RequireParsing(t, improve.LookAhead(c.Index, unhurried, pace.Unlimited))
		})
	}
}

func TestLookingAheadBeatsGreedy(t *testing.T) {
	dna, err := families.Generate(families.Random, families.Parameters{Size: 50_000, Alphabet: 4})
	require.NoError(t, err)
	// Words that are drawn at random, the first far more often than the last, repeat as those of prose do.
	vocabulary := strings.Fields(testenv.Contents(t, testenv.Root(), "internal", "texts", "families", "prose.txt"))
	random := rand.NewZipf(rand.New(rand.NewPCG(1, 1)), 1.1, 2, uint64(len(vocabulary)-1))
	var prose []byte
	for len(prose) < 30_000 {
		prose = append(prose, vocabulary[random.Uint64()]+" "...)
	}
	for _, row := range []struct {
		text     []byte
		variant  parsing.Variant
		perMille int
	}{{dna, parsing.End, 950}, {dna, parsing.KN, 998}, {prose, parsing.End, 980}, {prose, parsing.KN, 980}} {
		x := testenv.Index(t, string(row.text), row.variant)
		ends := improve.LookAhead(x, unhurried, pace.Unlimited)
		assert.Less(t, 1000*len(ends), row.perMille*len(growing.Greedy(x)), row.variant)
	}
	x := testenv.Index(t, string(dna), parsing.End)
	assert.Nil(t, improve.LookAhead(x, unhurried, func(int) bool { return false }))
}

func TestLookingAheadKeepsItsGainWhenTimeRunsOut(t *testing.T) {
	dna, err := families.Generate(families.Random, families.Parameters{Size: 20_000, Alphabet: 4})
	require.NoError(t, err)
	x := testenv.Index(t, string(dna), parsing.End)
	hurried := improve.LookAhead(x, func(left float64) bool { return left < 0.5 }, pace.Unlimited)
	_, err = x.Sources(hurried)
	require.NoError(t, err)
	assert.Equal(t, x.N, hurried[len(hurried)-1])
	assert.Less(t, len(hurried), len(growing.Greedy(x)))
	assert.Greater(t, len(hurried), len(improve.LookAhead(x, unhurried, pace.Unlimited)))
}
