package bounds_test

import (
	"context"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func always(int) bool { return true }

func indexOf(t require.TestingT, text string, variant parsing.Variant) *index.Index {
	x, err := index.New(context.Background(), testenv.Text(t, text), variant.Explicit(), index.Options{})
	require.NoError(t, err)
	return x
}

func requireParsing(t require.TestingT, x *index.Index, text string, variant parsing.Variant, ends []int32) {
	sources, err := x.Sources(ends)
	require.NoError(t, err)
	phrases, err := parsing.New(testenv.Text(t, text), variant, ends, sources)
	require.NoError(t, err)
	require.NoError(t, parsing.Verify(testenv.Text(t, text), variant, phrases))
}
