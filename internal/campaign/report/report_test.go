package report

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/campaign/bench"
)

func record(status bench.Status, cost uint64, wall float64) *bench.Record {
	if status == bench.Timeout || status == bench.Unsatisfiable {
		return &bench.Record{Solver: string(status), Status: status, Wall: wall}
	}
	return &bench.Record{Solver: string(status), Status: status, Cost: &cost, Wall: wall}
}

func TestScores(t *testing.T) {
	r := &Report{Campaign: &bench.Campaign{Limits: bench.Limits{Timeout: 10}}, Rows: []Row{
		{Records: []*bench.Record{record(bench.Optimal, 3, 2), record(bench.Feasible, 7, 10)}},
		{Records: []*bench.Record{record(bench.Timeout, 0, 10), record(bench.Optimal, 5, 4)}},
	}}
	for i := range r.Rows {
		assert.Empty(t, r.Rows[i].crossCheck())
	}
	assert.Equal(t, Score{Times: []float64{4}, PAR2: 12, Anytime: 0.75},
		r.score("", func(row *Row) []*bench.Record { return row.Records[1:] }))
	assert.Equal(t, Score{Times: []float64{2, 4}, PAR2: 3, Anytime: 1},
		r.score("", func(row *Row) []*bench.Record { return row.Records }))
	assert.Equal(t, Spread{Some: 2}, r.Spread())
}

func TestContradictionsAreFlagged(t *testing.T) {
	row := Row{Instance: bench.Instance{LowerBound: 5, UpperBound: 9}, Records: []*bench.Record{
		record(bench.Optimal, 5, 1), record(bench.Feasible, 4, 1), record(bench.Unsatisfiable, 0, 1),
	}}
	flags := row.crossCheck()
	require.Len(t, flags, 3)
	assert.Contains(t, flags[0], "reported the optimum 5, but feasible has a model of cost 4")
	assert.Contains(t, flags[1], "contradicts the manifest's lower bound 5")
	assert.Contains(t, flags[2], "reported UNSATISFIABLE")
	assert.False(t, solved(row.Records[0]))
}

func TestSelectDropsTheTrivialAndTheAlike(t *testing.T) {
	row := func(path, group string, cost uint64, first, second float64) Row {
		return Row{
			Instance: bench.Instance{Path: path, Group: group, UpperBound: cost},
			Records:  []*bench.Record{record(bench.Optimal, cost, first), record(bench.Optimal, cost, second)},
		}
	}
	campaign := &bench.Campaign{Solvers: []bench.Solver{{Name: "first"}, {Name: "second"}}}
	selection, err := (&Report{Campaign: campaign, Rows: []Row{
		row("trivial", "x", 1, 0.1, 0.9), row("alike", "x", 3, 0.1, 2), row("smaller", "x", 2, 0.5, 3),
		row("slower", "x", 4, 0.1, 9), row("other family", "y", 5, 0.1, 2),
	}}).Select()
	require.NoError(t, err)
	assert.Equal(t, []string{"smaller", "slower", "other family"}, selection.Paths)
	assert.InDelta(t, 0.5, *selection.BestSeconds[0], 0)
	assert.Equal(t, 3, selection.Campaign.Solvers[1].Solved)
}
