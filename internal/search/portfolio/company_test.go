package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
)

func TestASearchInCompanyKeepsToItsPartOfTheMemory(t *testing.T) {
	const limit = 400 << 20
	b := newBoard(t, "aacbbbbaababbabbba", parsing.End)
	plan := solving.WithEffort(1)
	plan.Limit(limit, b.Text, &solving.Company{Cores: func() int { return 1 }, MemoryPart: 0.25})
	allotted, err := (&search{Search: plan.On(b)}).allot(1)
	require.NoError(t, err)
	assert.InDelta(t, limit/4, allotted.bound+allotted.parser+allotted.solver+allotted.counts, limit/20)
	assert.Equal(t, int64(limit/4), plan.SolverMemory(1))
}

func TestTheParsingOfAPrefixIsExtended(t *testing.T) {
	const prefix = "aacbbbbaababbabbba"
	solved := newBoard(t, prefix, parsing.End)
	_, err := Spend(t.Context(), solving.WithEffort(10).On(solved))
	require.NoError(t, err)
	b := newBoard(t, prefix+"d", parsing.End)
	plan := solving.WithEffort(1)
	plan.Company = &solving.Company{Earlier: solved.BestEnds()}
	plan.On(b).ExtendEarlier()
	assert.Len(t, b.BestEnds(), 12)
	assert.Equal(t, board.ByResuming, b.Standing().FoundBy)
}
