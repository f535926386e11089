package portfolio

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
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

func TestAContradictionStopsTheSearch(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 20_000, Alphabet: 2})
	require.NoError(t, err)
	b := newBoard(t, string(text), parsing.End)
	plan := WithEffort(1_000_000)
	reports := 0
	plan.Progress = func(int, int, string) {
		reports++
		if reports == 2 {
			go b.PostExhausted(len(text))
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // only so that a hang fails
	defer cancel()
	standing, err := plan.On(b).Spend(ctx)
	require.NoError(t, ctx.Err())
	require.ErrorContains(t, err, "internal error")
	assert.Equal(t, b.Index.Floor(), standing.Lower.Value)
}

func TestShortRunsGoOnFromEachOther(t *testing.T) {
	text, err := families.Generate(families.Random, families.Parameters{Size: 1500, Alphabet: 6})
	require.NoError(t, err)
	dir := t.TempDir()
	seen := map[string]bool{}
	var standing board.Standing
	for range 8 {
		b := newBoard(t, string(text), parsing.KN)
		plan := WithEffort(150)
		folder, err := certify.Open(dir, b.Text, b.Variant, nil)
		require.NoError(t, err)
		b.Certify(folder)
		plan.MaxLiterals = 1 // no solver
		search := plan.On(b)
		require.NoError(t, search.ResumeCertificate(t.Context()))
		state := fmt.Sprint(search.resumed)
		require.False(t, seen[state], "this run starts where an earlier one did")
		seen[state] = true

		_, err = search.Spend(t.Context())
		require.NoError(t, err)
		standing, err = b.SavedStanding()
		require.NoError(t, err)
		folder.Close()
	}
	assert.Equal(t, board.ByCuts, standing.Lower.By)
}
