package judge_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/judge"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// The example's greedy parsing has 12 phrases, and its optimum is 11. The 10 phrases of LZ77 are not legal.
var (
	optimal = []int32{1, 2, 3, 4, 5, 7, 8, 9, 11, 14, 18}
	lz77    = []int32{1, 2, 3, 4, 5, 7, 9, 11, 14, 18}
)

func newJudge(t *testing.T) judge.Judge {
	t.Helper()
	b, err := board.New(t.Context(), testenv.Text(t, "aacbbbbaababbabbba"), parsing.End, index.Options{})
	require.NoError(t, err)
	return judge.Judge{Board: b, Solver: "tried"}
}

// objective is the weakest relaxation: it counts the ends, and has no hard clause.
type objective struct{ length int }

func (o objective) Size() wcnf.Size { return wcnf.Size{Variables: o.length, Soft: int64(o.length)} }

func (o objective) Emit(sink wcnf.Sink) error {
	for variable := range o.length {
		sink.Soft(1, []wcnf.Lit{-wcnf.Lit(variable + 1)})
	}
	return sink.Err()
}

func claimOptimal(t *testing.T, j judge.Judge, ends []int32, partial bool) (legal []int32, fault error) {
	t.Helper()
	length := j.Board.Text.Len()
	model := make([]bool, length+1)
	model[1] = true
	for _, e := range ends[:len(ends)-1] {
		model[e+1] = true
	}
	return j.Answer(t.Context(), objective{length}, partial, wcnf.Answer{Claim: wcnf.Optimum, Model: model})
}

func TestATrueOptimumClosesTheInterval(t *testing.T) {
	j := newJudge(t)
	legal, err := claimOptimal(t, j, optimal, false)
	require.NoError(t, err)
	assert.Equal(t, optimal, legal)
	assert.Equal(t, board.Bound{Value: 11, By: "tried", BySolver: true}, j.Board.Standing().Lower)
	assert.True(t, j.Board.Standing().Optimal())
}

func TestAFalseOptimumIsRefuted(t *testing.T) {
	j := newJudge(t)
	_, err := claimOptimal(t, j, j.Board.BestEnds(), false)
	require.NoError(t, err)
	assert.True(t, j.Board.HasBlamed("tried"))
	assert.Equal(t, 10, j.Board.Standing().Lower.Value)
	assert.Len(t, j.Board.BestEnds(), 11)
}

func TestAnIllegalModelIsAFaultUnlessTheFormulaIsARelaxation(t *testing.T) {
	j := newJudge(t)
	_, err := claimOptimal(t, j, lz77, false)
	require.ErrorIs(t, err, compact.ErrNoParsing)
	assert.False(t, j.Board.Standing().Lower.BySolver)

	legal, err := claimOptimal(t, j, lz77, true)
	require.NoError(t, err)
	assert.Nil(t, legal)
	assert.Equal(t, board.Bound{Value: 10, By: "tried", BySolver: true}, j.Board.Standing().Lower)
}

func TestAProgressLineProvesNoOptimum(t *testing.T) {
	j := newJudge(t)
	j.Board.Offer(optimal, board.ByBeam)
	j.Progress(t.Context(), wcnf.Answer{LowerBound: 11})
	assert.Equal(t, 1, j.Board.Gap())
	j.Progress(t.Context(), wcnf.Answer{LowerBound: math.MaxInt64})
	assert.True(t, j.Board.HasBlamed("tried"))
}
