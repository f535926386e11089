package batch_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/input"
)

// Rows are read as a table's, as a plot's and as a hunt's. One that is taken has a number.
func FuzzRows(f *testing.F) {
	for _, sample := range []string{"release3/lines.jsonl", "release5/files.jsonl", "release5/prefixes.jsonl"} {
		f.Add(testenv.Contents(f, testenv.Root(), "testdata", sample))
	}
	f.Add(strings.Replace(testenv.Contents(f, testenv.Root(), "testdata", "release4", "rows.jsonl"),
		`"line":1,`, `"line":1,"hunt":"z_e/z_no","ratio":1,`, 1))
	f.Fuzz(func(t *testing.T, rows string) {
		for object := range strings.Lines(rows) {
			if row, err := batch.ReadStored([]byte(object)); err == nil {
				require.Positive(t, row.Line)
			}
		}
		if objects, err := input.Results(strings.NewReader(rows)); err == nil {
			_, _ = batch.Plot(objects.Next)
		}
		_, _, _ = batch.ReadRecords(strings.NewReader(rows))
	})
}
