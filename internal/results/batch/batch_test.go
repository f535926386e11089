package batch_test

import (
	"context"
	"encoding/csv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

func solveLines(t *testing.T, contents string, format batch.Format) (output string, summary *batch.Summary) {
	t.Helper()
	var out strings.Builder
	lastIsSolved := make(chan struct{})
	cut := input.Cut{Symbols: parsing.Runes, Prefix: input.All}
	ignore := func(string) {}
	lines := batch.Lines(strings.NewReader(contents), false, cut, ignore)
	summary, err := batch.Run(t.Context(), lines, &out, batch.Options{
		Layout: batch.Layout{Format: format, Variant: parsing.End, HasText: true},
		Search: lzend.Options{Jobs: 2, Note: ignore}, Done: new(atomic.Int64),
		Solve: func(ctx context.Context, text *parsing.Text, options lzend.Options) (*lzend.Result, error) {
			switch string(text.Slice(0, text.Len())) {
			case "slow":
				<-lastIsSolved
			case "=last":
				defer close(lastIsSolved)
			}
			return lzend.Solve(ctx, text, options)
		},
	})
	require.NoError(t, err)
	return out.String(), summary
}

func TestRowsKeepTheirOrderAndABadLineIsARow(t *testing.T) {
	output, summary := solveLines(t, "slow\r\n\xff\n=last", batch.CSV)
	rows, err := csv.NewReader(strings.NewReader(output)).ReadAll()
	require.NoError(t, err)
	require.Len(t, rows, 4)
	assert.Equal(t, []string{"text", "slow", `\xff`, "'=last"},
		[]string{rows[0][1], rows[1][1], rows[2][1], rows[3][1]})
	assert.Contains(t, rows[2][len(rows[2])-2], "not valid UTF-8")
	assert.Contains(t, summary.String(), "3 texts: 2 optimal, 0 not proven, 1 failed")
}

func TestAJSONLineIsReadBack(t *testing.T) {
	output, summary := solveLines(t, "aacbbbbaababbabbba\n", batch.JSONLines)
	stored, err := batch.ReadStored([]byte(output))
	require.NoError(t, err)
	assert.Equal(t, "aacbbbbaababbabbba", string(stored.Text))
	assert.Equal(t, 11, stored.Result.Size)
	assert.Contains(t, summary.String(), "1 text: 1 optimal")
}
