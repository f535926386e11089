package portfolio

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/families"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/lagrange"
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

func TestAnAttemptThatForbidsEndsIsCertified(t *testing.T) {
	dir, byProof := t.TempDir(), 0
	testenv.Check(t, 60, func(t *rapid.T) {
		text, variant := "ab"+oracle.Texts(120).Draw(t, "text"), testenv.Variants().Draw(t, "variant")
		b, ctx, always := newBoard(t, text, variant), context.Background(), func(int) bool { return true }
		f, relaxation := &portfolio{Search: WithEffort(1).On(b)}, lagrange.New(b.Index, lagrange.Resources{Workers: 1, Pace: always})
		folder, err := certify.Open(dir, b.Text, variant)
		require.NoError(t, err)
		defer folder.Close()
		f.Certify(folder)
		var bound *lagrange.Bound
		for relaxation.Steps() < 48 && relaxation.Ascend() {
			bound = relaxation.Evaluate()
		}
		from := &guide{shares: relaxation.Shares(), ruledOut: ruledOut{bound.Forbidden(b.Index, b.Greedy, always), b.Greedy, bound.Prices}}
		formula, err := f.compactFormula(ctx)
		require.NoError(t, err)
		require.True(t, f.attempt(ctx, formula, f.advise(from), 0, always))
		standing, err := f.Standing()
		require.NoError(t, err)
		require.True(t, standing.Optimal())
		certificate, err := check.Folder(ctx, dir, certify.Text(b.Text, variant))
		require.NoError(t, err)
		require.Equal(t, standing.Lower.Value, int(certificate.Bound))
		if certificate.ByProof && from.forbidden != nil {
			byProof++
		}
	})
	require.Greater(t, byProof, 5)
}
