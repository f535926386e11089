package report_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/campaign/report"
	"github.com/lzend/lzend/internal/testenv"
)

// A campaign and the record of its run are either refused, or make a report in which every instance counts once at
// most.
func FuzzCampaign(f *testing.F) {
	sample := filepath.Join(testenv.Root(), "testdata", "release5", "results")
	record := testenv.Names(f, filepath.Join(sample, "runs"))[0]
	f.Add(testenv.Contents(f, sample, "campaign.json"), testenv.Contents(f, sample, "runs", record))
	f.Fuzz(func(t *testing.T, campaign, run string) {
		dir := t.TempDir()
		require.NoError(t, os.Mkdir(filepath.Join(dir, "runs"), 0o700))
		testenv.File(t, dir, "campaign.json", campaign)
		testenv.File(t, filepath.Join(dir, "runs"), record, run)
		if loaded, err := report.Load(dir); err == nil {
			for _, score := range loaded.Scores {
				require.LessOrEqual(t, len(score.Times), len(loaded.Rows))
			}
		}
	})
}
