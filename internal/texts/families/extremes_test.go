package families_test

import (
	"math/bits"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

func inBinary(t require.TestingT, text *parsing.Text) (coded *parsing.Text, added int) {
	data, added, err := families.InBinary(text)
	require.NoError(t, err)
	return testenv.Text(t, string(data)), added
}

func TestTheBinaryCodeAddsAKnownNumberToTheOptimum(t *testing.T) {
	testenv.Check(t, testenv.Scaled(200), func(t *rapid.T) {
		plain := "a" + oracle.Repetitive(17).Draw(t, "text")
		coded, added := inBinary(t, testenv.Text(t, plain))
		result, err := lzend.Solve(t.Context(), coded, lzend.Options{Jobs: 1})
		require.NoError(t, err)
		require.Equal(t, lzend.Optimal, result.Status)
		require.Equal(t, oracle.Optimum(plain, 0)+added, result.Size)
	})
}

func TestTheBinaryCodeIsItsTableAndTwoRunsForEachSymbol(t *testing.T) {
	coded, added := inBinary(t, testenv.Text(t, "xyx"))
	assert.Equal(t,
		strings.ReplaceAll("aaaaaaaab ab aab aaab aaaab aaaaab aaaaaab ab aab aaaab aaaaab ab aab", " ", ""),
		string(coded.Slice(0, coded.Len())))
	assert.Equal(t, 3+1+6, added)
}

// Long coded texts are full of runs, and their optima are known without searching them.
func TestTheBoundsOfLongCodedTextsHoldTheirOptima(t *testing.T) {
	for family, size := range map[string]int{
		families.Random: 400, "tribonacci": 20_003, families.RatioThree: 4, families.Hunted: 300,
		families.VertexCover: 4,
	} {
		data, err := families.Generate(family, families.Parameters{Size: size, Alphabet: 12})
		require.NoError(t, err)
		symbols := map[string]parsing.Symbols{families.VertexCover: parsing.Tokens}[family]
		text, err := parsing.NewText(data, symbols)
		require.NoError(t, err)
		plain, err := lzend.Solve(t.Context(), text, lzend.Options{Jobs: 1})
		require.NoError(t, err)
		coded, added := inBinary(t, text)
		b, err := board.New(t.Context(), coded, parsing.End, index.Options{})
		require.NoError(t, err)
		standing, err := portfolio.Spend(t.Context(), solving.WithEffort(testenv.Scaled(1200)).On(b))
		require.NoError(t, err)
		assert.LessOrEqual(t, standing.Lower.Value, plain.Size+added, family)
		assert.GreaterOrEqual(t, len(standing.Phrases), plain.Size+added, family)
	}
}

func TestGreedyTakesThreePhrasesForEachPiece(t *testing.T) {
	for _, p := range []int{2, 3, 7, 8, 20} {
		data, err := families.Generate(families.RatioThree, families.Parameters{Size: p, Alphabet: 2})
		require.NoError(t, err)
		greedy, err := parsing.Greedy(testenv.Text(t, string(data)), parsing.End)
		require.NoError(t, err)
		assert.Len(t, greedy, 3*p*p*p+(7+bits.Len(uint(p)))*p*p+2*p+1, p)
	}
}

func TestSlicesAreLongSubstringsOfTheWord(t *testing.T) {
	const length, copies = 64, 1
	for seed := range uint64(50) {
		data, err := families.Generate(families.Slices,
			families.Parameters{Size: length, Copies: copies, Alphabet: 2, Seed: seed})
		require.NoError(t, err)
		assert.True(t, strings.HasPrefix(string(data), "abbabaab"))
		assert.Contains(t, string(data[:length]), string(data[length:]))
		assert.GreaterOrEqual(t, len(data)-length, length/2)
	}
}
