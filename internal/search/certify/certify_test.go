package certify_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func TestTheFolderHoldsTheBestSupportThatCouldBeWritten(t *testing.T) {
	const text = "aacbbbbaababbabbba"
	dir, x := t.TempDir(), testenv.Index(t, text, parsing.End)
	folder, err := certify.Open(dir, testenv.Text(t, text), parsing.End)
	require.NoError(t, err)
	defer folder.Close()
	offerProof := func() {
		formula, err := compact.New(t.Context(), x, 32, math.MaxInt64)
		require.NoError(t, err)
		proof := veripb.New(dir)
		_, _, err = maxsat.Run(t.Context(), formula, maxsat.Options{Proof: proof})
		require.NoError(t, err)
		folder.Offer(certify.Support{Bound: 11, By: "proof", Proof: proof})
	}
	folder.Offer(certify.Support{Bound: 10, By: "floor", Prices: lagrange.FloorPrices(x)})
	folder.Offer(certify.Support{Bound: 1, By: "worse", Prices: &check.Prices{}})

	obstacle := filepath.Join(dir, check.ProofFile)
	require.NoError(t, os.MkdirAll(filepath.Join(obstacle, "in the way"), 0o777))
	offerProof()
	saved, err := folder.Save()
	require.ErrorContains(t, err, check.ProofFile)
	assert.Equal(t, certify.Saved{Bound: 10, By: "floor"}, saved)
	require.NoError(t, os.RemoveAll(obstacle))
	assert.Equal(t, []string{".lock", check.CertificateFile}, testenv.Names(t, dir))

	offerProof()
	saved, _ = folder.Save()
	assert.Equal(t, certify.Saved{Bound: 11, By: "proof", ByProof: true}, saved)
	assert.Len(t, testenv.Names(t, dir), 5)
	certificate, err := check.Folder(t.Context(), dir, certify.Text(testenv.Text(t, text), parsing.End))
	require.NoError(t, err)
	assert.Equal(t, int32(11), certificate.Bound)
}
