package lzend_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	certifying "github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
)

// middling is a text of 100 to 3,000 symbols: words, a history, or letters.
func middling(t *testing.T, seed uint64) *parsing.Text {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	length := int(100 * math.Pow(30, random.Float64()))
	var text bytes.Buffer
	switch seed % 3 {
	case 0:
		for words := bytes.Fields([]byte(families.Prose)); text.Len() < length; {
			fmt.Fprintf(&text, "%s ", words[random.IntN(len(words))])
		}
	case 1:
		history := families.History{Copies: 4, Edits: 3, Seed: seed}
		require.NoError(t, history.Write(&text, []byte(families.Prose[:length/3])))
	default:
		data, err := families.Generate(families.Random,
			families.Parameters{Size: length, Alphabet: 2 + length/120, Seed: seed})
		require.NoError(t, err)
		text.Write(data)
	}
	return testenv.Text(t, string(text.Bytes()[:min(length, text.Len())]))
}

// withoutSolver has no room for a formula, so prices must do it all. It checks their certificate.
func withoutSolver(t *testing.T, text *parsing.Text, variant parsing.Variant) board.Standing {
	t.Helper()
	b, err := board.New(t.Context(), text, variant, index.Options{})
	require.NoError(t, err)
	folder, err := certifying.Open(t.TempDir(), text, variant, nil)
	require.NoError(t, err)
	defer folder.Close()
	b.Certify(folder)
	plan := solving.WithEffort(400)
	plan.MaxLiterals = 1
	_, err = portfolio.Spend(t.Context(), plan.On(b))
	require.NoError(t, err)
	standing, err := b.SavedStanding()
	require.NoError(t, err)
	proven, err := lzend.CheckCertificate(t.Context(), text, variant, folder.Dir)
	require.NoError(t, err)
	require.Equal(t, standing.Lower.Value, proven)
	return standing
}

func TestCertifiedOptimaAgreeWithAnOutsideSolver(t *testing.T) {
	testenv.Long(t)
	entry, err := runners.ParseCommand("clasp --opt-strategy=usc --sat-prepro=0 --solve-limit=10000")
	require.NoError(t, err)
	clasp, err := entry.Solver()
	testenv.Need(t, entry.Name, err)
	compared := 0
	byCuts := map[parsing.Variant]int{}
	for seed := range uint64(300) {
		text := middling(t, seed)
		variant := []parsing.Variant{parsing.End, parsing.KN}[seed%2]
		outside, err := lzend.Solve(t.Context(), text,
			lzend.Options{Variant: variant, Solvers: []runners.Solver{clasp}})
		require.NoError(t, err)
		if outside.Status != lzend.Optimal {
			continue
		}
		compared++
		optimum := outside.Size
		assert.Equal(t, optimum, certify(t, t.TempDir(), text, lzend.Options{Variant: variant}).Size, seed)

		priced := withoutSolver(t, text, variant)
		assert.LessOrEqual(t, priced.Lower.Value, optimum, seed)
		if priced.Optimal() && priced.Lower.By == certifying.ByCuts {
			byCuts[variant]++
		}
	}
	t.Log("compared:", compared, "proven by cuts:", byCuts)
	assert.Greater(t, compared, 200)
	assert.Positive(t, min(byCuts[parsing.End], byCuts[parsing.KN]))
}
