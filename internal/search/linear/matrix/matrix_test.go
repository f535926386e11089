package matrix_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/testenv"
	testrows "github.com/lzend/lzend/internal/testenv/rows"
)

const length = 7

func allPhrases() (columns []matrix.Column) {
	for end := int32(1); end <= length; end++ {
		for start := range end {
			columns = append(columns, matrix.Column{Start: start, End: end})
		}
	}
	return columns
}

func drawRows(t *rapid.T) (rows []matrix.Row, prices []float32) {
	for range rapid.IntRange(1, 5).Draw(t, "rows") {
		rows = append(rows, testrows.Draw(t, length))
		prices = append(prices, float32(rapid.IntRange(0, 8).Draw(t, "quarters"))/4)
	}
	return rows, prices
}

func TestCostsAndCheapestPathsAreThoseOfTheDefinition(t *testing.T) {
	testenv.Check(t, 200, func(t *rapid.T) {
		rows, prices := drawRows(t)
		m := matrix.New(allPhrases(), rows, math.MaxInt64, testenv.Team(2))
		costs := m.Costs(prices)
		var between [length + 1][length + 1]float64 // This is the cost of the cheapest path between two positions.
		for j, c := range m.Columns {
			cost := float32(1)
			for i, row := range rows {
				cost -= prices[i] * float32(testrows.Coefficient(row, c.Start, c.End))
			}
			require.InDelta(t, cost, costs[j], 1e-6)
			between[c.Start][c.End] = float64(cost)
		}
		for via := 1; via < length; via++ {
			for start := range via {
				for end := via + 1; end <= length; end++ {
					between[start][end] = min(between[start][end], between[start][via]+between[via][end])
				}
			}
		}
		cheapest := m.Cheapest(costs)
		for j, c := range m.Columns {
			through := between[0][c.Start] + float64(costs[j]) + between[c.End][length]
			require.InDelta(t, through-between[0][length], cheapest.ReducedCost(m.From[j], m.To[j], costs[j]), 1e-6)
		}
	})
}

func TestAMatrixWithTooManyEntriesIsRefused(t *testing.T) {
	term := matrix.Term{Starts: paths.Span{Last: 1}, Ends: paths.Span{First: 2, Last: 4}, Coefficient: 1}
	rows := []matrix.Row{{Terms: []matrix.Term{term}}}
	assert.Equal(t, int64(6), matrix.New(allPhrases(), rows, 6, pace.Alone).Size)
	assert.Nil(t, matrix.New(allPhrases(), rows, 5, pace.Alone))
}
