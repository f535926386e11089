package lzend_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

// The sum of two positions in such a text does not fit in 32 bits.
func TestTheLongestTextIsSolvedAndCertified(t *testing.T) {
	testenv.Long(t)
	if err := memory.Check(3 << 30); err != nil {
		t.Skip("the text ", err)
	}
	data, err := families.Generate("fibonacci", families.Parameters{Size: parsing.MaxBytes, Alphabet: 2})
	require.NoError(t, err)
	text, err := parsing.NewText(data, parsing.Bytes)
	require.NoError(t, err)
	for _, variant := range []parsing.Variant{parsing.End, parsing.KN} {
		dir := t.TempDir()
		options := lzend.Options{Variant: variant, Timeout: 8 * time.Second, Certificate: dir}
		result, err := lzend.Solve(t.Context(), text, options)
		require.NoError(t, err)
		require.NoError(t, result.Verify(text))
		bound, err := lzend.CheckCertificate(t.Context(), text, variant, dir)
		require.NoError(t, err)
		require.Equal(t, result.LowerBound, bound)
		require.GreaterOrEqual(t, bound, 40)
	}
}
