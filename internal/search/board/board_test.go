package board_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

// The example's greedy parsing has 12 phrases, its floor is 10, and these 11 are optimal.
var optimal = []int32{1, 2, 3, 4, 5, 7, 8, 9, 11, 14, 18}

func newBoard(t *testing.T) *board.Board {
	t.Helper()
	b, err := board.New(t.Context(), testenv.Text(t, "aacbbbbaababbabbba"), parsing.End, index.Options{})
	require.NoError(t, err)
	return b
}

func TestAnUnknownVariantIsRefusedByTheSearchAndTheChecker(t *testing.T) {
	text := testenv.Text(t, "aacbbbbaababbabbba")
	_, err := board.New(t.Context(), text, "KN", index.Options{})
	require.ErrorContains(t, err, "unknown variant")
	_, err = certify.Check(t.Context(), filepath.Join(testenv.Root(), "testdata", "certificate1", "prices"), text, "KN")
	require.ErrorContains(t, err, "does not know the variant")
}

func TestASmallerParsingRefutesAClaim(t *testing.T) {
	b := newBoard(t)
	b.Claim(12, "liar", false)
	assert.True(t, b.Standing().Optimal())
	b.Offer(optimal, board.ByPropagation)
	b.Claim(11, "liar", false)
	assert.Equal(t, board.Bound{Value: 10, By: certify.ByFloor}, b.Standing().Lower)
	require.Len(t, b.Faults(), 1)
	require.ErrorContains(t, b.Faults()[0], "liar is wrong")
	require.NoError(t, b.Err())
}

func TestAProgressLineNeverClosesTheInterval(t *testing.T) {
	b := newBoard(t)
	b.Offer(optimal, board.ByPropagation)
	b.Claim(11, "talker", true)
	assert.Equal(t, 1, b.Gap())
	b.PostExhausted(11)
	assert.True(t, b.Standing().Optimal())
}

func TestOurOwnContradictionsAreErrors(t *testing.T) {
	b := newBoard(t)
	b.PostExhausted(13)
	require.ErrorContains(t, b.Err(), "branching proved 13")
	b = newBoard(t)
	b.Offer([]int32{18}, board.ByAnnealing)
	require.ErrorContains(t, b.Err(), "does not verify")
	assert.Len(t, b.BestEnds(), 12)
}

// inflate claims more than its prices prove, as a bug would.
func inflate(b *board.Board, bound int) { b.Post(certify.Priced(bound, paths.FloorPrices(b.Index))) }

func TestAContradictionLeavesAValidCertificate(t *testing.T) {
	for name, contradict := range map[string]func(*board.Board){
		"at once": func(b *board.Board) { inflate(b, 13) },
		"after a save": func(b *board.Board) {
			inflate(b, 12)
			_, err := b.SavedStanding()
			require.NoError(t, err)
			b.Offer(optimal, board.ByPropagation)
		},
	} {
		b := newBoard(t)
		dir := t.TempDir()
		require.NoError(t,
			os.CopyFS(dir, os.DirFS(filepath.Join(testenv.Root(), "testdata", "certificate1", "prices"))))
		folder, err := certify.Open(dir, b.Text, b.Variant, nil)
		require.NoError(t, err)
		b.Certify(folder)
		_, err = b.AdoptCertificate(t.Context(), 1)
		require.NoError(t, err)

		contradict(b)
		standing, _ := b.SavedStanding()
		folder.Close()
		require.ErrorContains(t, b.Err(), "internal error", name)
		assert.False(t, standing.Optimal(), name)
		assert.LessOrEqual(t, standing.Lower.Value, len(optimal), name)
		kept, err := certify.Check(t.Context(), dir, b.Text, b.Variant)
		require.NoError(t, err, name)
		assert.Len(t, optimal, int(kept.Bound), name)
	}
}
