package numbering_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/base/numbering"
)

func TestOnlyAVerySparseNumberingIsRefused(t *testing.T) {
	require.NoError(t, numbering.Check(1_000_000, 1))
	require.NoError(t, numbering.Check(1<<28, 1<<28))
	require.ErrorContains(t, numbering.Check(1<<28, 1), "renumber")
}
