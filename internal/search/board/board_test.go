package board_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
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

func TestASmallerParsingRefutesAClaim(t *testing.T) {
	b := newBoard(t)
	b.Claim(board.Bound{Value: 12, By: "liar"})
	assert.True(t, b.Standing().Optimal())
	b.Offer(optimal, board.ByDiving)
	b.Claim(board.Bound{Value: 11, By: "liar"})
	assert.Equal(t, board.Bound{Value: 10, By: board.ByFloor}, b.Standing().Lower)
	require.Len(t, b.Faults(), 1)
	require.ErrorContains(t, b.Faults()[0], "liar is wrong")
	require.NoError(t, b.Err())
}

func TestAProgressLineNeverClosesTheInterval(t *testing.T) {
	b := newBoard(t)
	b.Offer(optimal, board.ByDiving)
	b.Claim(board.Bound{Value: 11, By: "talker", Passing: true})
	assert.Equal(t, 1, b.Gap())
	b.RaiseBound(11, board.ByLagrangian)
	assert.True(t, b.Standing().Optimal())
}

func TestOurOwnContradictionsAreErrors(t *testing.T) {
	b := newBoard(t)
	b.RaiseBound(13, board.ByLagrangian)
	require.ErrorContains(t, b.Err(), "lagrangian proved 13")
	b = newBoard(t)
	b.Offer([]int32{18}, board.ByAnnealing)
	require.ErrorContains(t, b.Err(), "does not verify")
	assert.Len(t, b.BestEnds(), 12)
}
