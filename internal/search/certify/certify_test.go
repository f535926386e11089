package certify_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func TestTheFolderHoldsTheBestEvidenceThatCouldBeWritten(t *testing.T) {
	const text = "aacbbbbaababbabbba"
	dir := t.TempDir()
	x := testenv.Index(t, text, parsing.End)
	folder, err := certify.Open(dir, testenv.Text(t, text), parsing.End, nil)
	require.NoError(t, err)
	defer folder.Close()
	offerProof := func() {
		formula, err := compact.New(t.Context(), x, 32, math.MaxInt64)
		require.NoError(t, err)
		proof := veripb.New(dir)
		_, _, err = maxsat.Run(t.Context(), formula, maxsat.Options{Proof: proof})
		require.NoError(t, err)
		folder.Offer(certify.Evidence{Value: 11, Basis: check.ByProof, Proof: proof})
	}
	folder.Offer(certify.Priced(10, paths.FloorPrices(x)))
	folder.Offer(certify.Priced(1, &check.Prices{}))

	obstacle := filepath.Join(dir, check.ProofFile)
	require.NoError(t, os.MkdirAll(filepath.Join(obstacle, "in the way"), 0o777))
	offerProof()
	saved, err := folder.Save()
	require.ErrorContains(t, err, check.ProofFile)
	assert.Equal(t, certify.Bound{Value: 10, By: "lz77"}, saved)
	require.NoError(t, os.RemoveAll(obstacle))
	assert.Equal(t, []string{".lock", check.CertificateFile}, testenv.Names(t, dir))

	offerProof()
	saved, _ = folder.Save()
	assert.Equal(t, certify.Bound{Value: 11, By: "builtin", BySolver: true}, saved)
	assert.Len(t, testenv.Names(t, dir), 5)
	certificate, err := check.Folder(t.Context(), dir, certify.Text(testenv.Text(t, text), parsing.End))
	require.NoError(t, err)
	assert.Equal(t, int32(11), certificate.Bound)
}

func TestTheLatestPricesAreKeptBesideABetterCertificate(t *testing.T) {
	text := testenv.Text(t, "aacbbbbaababbabbba")
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, os.DirFS(filepath.Join(testenv.Root(), "testdata", "certificate1", "prices"))))
	before := testenv.Contents(t, dir, check.CertificateFile)
	folder, err := certify.Open(dir, text, parsing.End, nil)
	require.NoError(t, err)
	defer folder.Close()
	adopted, err := folder.Adopt(t.Context(), certify.Text(text, parsing.End))
	require.NoError(t, err)
	require.Nil(t, folder.Progress(t.Context(), certify.Text(text, parsing.End)))

	later := &check.Prices{Steps: 777, Ranges: adopted.Ranges}
	folder.Offer(certify.Priced(1, later))
	saved, err := folder.Save()
	require.NoError(t, err)
	assert.Equal(t, certify.Bound{Value: 11, By: "lagrangian"}, saved)
	assert.Equal(t, before, testenv.Contents(t, dir, check.CertificateFile))
	assert.Equal(t, later, folder.Progress(t.Context(), certify.Text(text, parsing.End)))

	progress := testenv.Contents(t, dir, check.ProgressFile)
	testenv.File(t, dir, check.ProgressFile, strings.Replace(progress, "\nend\n", "\nwindow 15 17\nend\n", 1))
	assert.Nil(t, folder.Progress(t.Context(), certify.Text(text, parsing.End)), "a false window")
}
