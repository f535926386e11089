package portfolio

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/parsing"
)

func TestASearchInCompanyKeepsToItsPartOfTheMemory(t *testing.T) {
	const limit = 400 << 20
	b := newBoard(t, "aacbbbbaababbabbba", parsing.End)
	plan := WithEffort(1)
	plan.Limit(InCompany(t.Context(), Company{Cores: func() int { return 1 }, MemoryPart: 0.25}), limit, b.Text)
	allotted, err := plan.On(b).allot(1)
	require.NoError(t, err)
	assert.InDelta(t, limit/4, allotted.bound+allotted.parser+allotted.solver+allotted.counts, limit/20)
	assert.Equal(t, int64(limit/4), plan.solverMemory(1))
}

func TestTheParsingOfAPrefixIsExtended(t *testing.T) {
	const prefix = "aacbbbbaababbabbba"
	solved := newBoard(t, prefix, parsing.End)
	_, err := WithEffort(10).On(solved).Spend(t.Context())
	require.NoError(t, err)
	b := newBoard(t, prefix+"d", parsing.End)
	plan := WithEffort(1)
	plan.company = &Company{Earlier: solved.BestEnds()}
	plan.On(b).extendEarlier()
	assert.Len(t, b.BestEnds(), 12)
	assert.Equal(t, board.ByResuming, b.Standing().FoundBy)
}
