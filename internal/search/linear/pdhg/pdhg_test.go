package pdhg_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/linear/pdhg"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/testenv"
)

func only(start, end, coefficient int32) matrix.Term {
	return matrix.Term{
		Starts: paths.Span{First: start, Last: start}, Ends: paths.Span{First: end, Last: end},
		Coefficient: coefficient,
	}
}

// detours returns a program in which each stretch of three symbols is one long phrase or three short ones, and the long
// one may be taken no more than the short ones. The optimum takes half of each, which costs 2. At the price 1 both
// ways cost 2, so that price is optimal.
func detours(stretches int32) *matrix.Matrix {
	var columns []matrix.Column
	var rows []matrix.Row
	for s := int32(0); s < 3*stretches; s += 3 {
		columns = append(columns,
			matrix.Column{Start: s, End: s + 1, Share: 1}, matrix.Column{Start: s + 1, End: s + 2, Share: 1},
			matrix.Column{Start: s, End: s + 3}, matrix.Column{Start: s + 2, End: s + 3, Share: 1})
		rows = append(rows, matrix.Row{Terms: []matrix.Term{only(s+1, s+2, 1), only(s, s+3, -1)}})
	}
	return matrix.New(columns, rows, math.MaxInt64, pace.Alone)
}

func solve(t *testing.T, m *matrix.Matrix, highest float32, team pace.Team) (prices []float32) {
	t.Helper()
	prices = make([]float32, len(m.Entries))
	for range 6 {
		require.True(t, pdhg.Solve(m, prices, slices.Repeat([]float32{highest}, len(prices)), 100, team))
	}
	return prices
}

func TestSharesAndPricesReachTheKnownOptimum(t *testing.T) {
	for _, stretches := range []int32{1, 5000} { // The second is divided into several tasks.
		m := detours(stretches)
		prices := solve(t, m, 64, testenv.Team(3))
		assert.InDeltaSlice(t, slices.Repeat([]float32{1}, len(prices)), prices, 0.01)
		for _, c := range m.Columns {
			require.InDelta(t, 0.5, c.Share, 0.01)
		}
		assert.InEpsilon(t, 2*stretches, m.Cheapest(m.Costs(prices)).From[0], 0.01)
	}
}

func TestNoPriceRisesAboveItsLimit(t *testing.T) {
	m := detours(1)
	assert.Equal(t, []float32{0.5}, solve(t, m, 0.5, pace.Alone))
	assert.InDelta(t, 1, m.Columns[2].Share, 0.01, "at that price the long phrase is still the cheaper way")
}

func TestAStopIsReported(t *testing.T) {
	stopped := pace.Func(func(int) bool { return false })
	assert.False(t, pdhg.Solve(detours(1), []float32{0}, []float32{1}, 10, stopped))
}
