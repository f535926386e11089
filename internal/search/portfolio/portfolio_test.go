package portfolio

import (
	"context"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/families"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

func newBoard(t require.TestingT, text string, variant parsing.Variant) *board.Board {
	b, err := board.New(context.Background(), testenv.Text(t, text), variant, index.Options{})
	require.NoError(t, err)
	return b
}

func TestTheSameEffortGivesTheSameBounds(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 2000, Alphabet: 2})
	require.NoError(t, err)
	spend := func() board.Standing {
		standing, err := WithEffort(150).On(newBoard(t, string(text), parsing.End)).Spend(t.Context())
		require.NoError(t, err)
		return standing
	}
	first := spend()
	assert.Equal(t, board.ByLagrangian, first.Lower.By)
	assert.False(t, first.Optimal())
	assert.Equal(t, first, spend())
}

func TestPricesCloseTheLastPhraseOfAHistory(t *testing.T) {
	text, err := textfile.ReadFile(testenv.Shared(t, "collections/edits-46k.xz"), parsing.MaxBytes)
	require.NoError(t, err)
	standing, err := WithEffort(2000).On(newBoard(t, string(text), parsing.End)).Spend(t.Context())
	require.NoError(t, err)
	assert.Equal(t, 680, standing.Lower.Value)
}

var rangeLine = regexp.MustCompile(`(?m)^(range|stair) .*\n`)

// guideOf is what the bound's worker publishes once it forbids ends.
func guideOf(f *portfolio) *guide {
	ctx, stop := context.WithCancel(context.Background())
	cores := schedule.New(ctx, 1, 0, stop)
	cores.Add(schedule.Worker{Run: f.raiseLowerBound})
	cores.Add(schedule.Worker{Run: func(t *schedule.Task) {
		for f.preciseGuide() == nil && t.Pace(1<<23) {
			continue
		}
		stop()
	}})
	cores.Run()
	return f.preciseGuide()
}

func TestEndsThatPricesForbidAreCertifiedOnlyWithThosePrices(t *testing.T) {
	dir, needPrices := t.TempDir(), 0
	testenv.Check(t, 40, func(t *rapid.T) {
		text, variant := "ab"+oracle.Texts(120).Draw(t, "text"), testenv.Variants().Draw(t, "variant")
		ctx, solved, b := context.Background(), newBoard(t, text, variant), newBoard(t, text, variant)
		optimal, err := WithEffort(10_000).On(solved).Spend(ctx)
		require.NoError(t, err)
		b.OfferPhrases(optimal.Phrases, board.ByResuming)
		f := newPortfolio(ctx, WithEffort(1).On(b), allotment{plenty, plenty, plenty})
		advised := f.advise(guideOf(f))

		folder, err := certify.Open(dir, b.Text, variant) // only now, so that the bound is the proof's
		require.NoError(t, err)
		defer folder.Close()
		f.Certify(folder)
		formula, err := f.formula()
		require.NoError(t, err)
		require.True(t, f.attempt(ctx, formula, advised, 0, pace.Unlimited))
		_, err = f.Standing()
		require.NoError(t, err)
		certificate, err := certify.Check(ctx, dir, b.Text, variant)
		require.NoError(t, err)
		require.Len(t, optimal.Phrases, int(certificate.Bound))

		testenv.File(t, dir, check.CertificateFile, rangeLine.ReplaceAllString(testenv.Contents(t, dir, check.CertificateFile), ""))
		if _, err := certify.Check(ctx, dir, b.Text, variant); err != nil {
			require.ErrorContains(t, err, "which its prices do not rule out")
			needPrices++
		}
	})
	require.Greater(t, needPrices, 5)
}
