package lzend_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/decode"
	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/campaign/suite"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/wcnf"
)

// fileKind is a kind of file that lzend reads, by its path or from a stream.
type fileKind struct {
	sample string
	open   func(path string) error
	read   func(io.Reader) error
}

func errorOf[T comparable](_ T, err error) error { return err }

func fileKinds(t *testing.T) []fileKind {
	t.Helper()
	return []fileKind{
		{sample: "format1/example.wcnf", open: func(path string) error {
			return errorOf(wcnf.Open(t.Context(), path))
		}},
		{sample: "format1/example.wcnf", read: func(r io.Reader) error {
			return errorOf(wcnf.Measure(t.Context(), func(sink wcnf.Sink) error {
				return errorOf(wcnf.Read(r, sink))
			}, math.MaxInt64))
		}},
		{sample: "format1/example.out", read: func(r io.Reader) error {
			_, err := decode.ReadOutput(r, 18)
			return err
		}},
		{sample: "format1/result.json", read: func(r io.Reader) error { return errorOf(lzend.ReadResult(r)) }},
		{sample: "graphs/petersen.col", read: func(r io.Reader) error {
			return errorOf(families.ReadGraph(r, families.GraphOptions{}))
		}},
		{sample: "format1/solvers.yaml", open: func(path string) error {
			config, err := lzend.KnownSolvers()
			return errors.Join(err, config.Load(path))
		}},
		{sample: "format1/spec.yaml", open: func(path string) error { return errorOf(suite.LoadSpec(path)) }},
		{sample: "format1/suite/manifest.json", open: func(path string) error {
			return errorOf(suite.ReadManifest(filepath.Dir(path)))
		}},
		{sample: "format1/results/campaign.json", open: func(path string) error {
			return errorOf(bench.Open(filepath.Dir(path)))
		}},
	}
}

func (k fileKind) try(t *testing.T, dir string, contents []byte) error {
	t.Helper()
	if k.read != nil {
		return k.read(bytes.NewReader(contents))
	}
	path := filepath.Join(dir, filepath.Base(k.sample))
	require.NoError(t, os.WriteFile(path, contents, 0o600))
	return k.open(path)
}

func (k fileKind) cutEverywhere(t *testing.T, packed []byte) {
	t.Helper()
	dir := t.TempDir()
	require.NoError(t, k.try(t, dir, packed), k.sample)
	for length := 1; length < len(packed); length++ {
		require.ErrorContains(t, k.try(t, dir, packed[:length]), "cut off", "%s, %d of %d bytes", k.sample, length,
			len(packed))
	}
}

func (k fileKind) contents(t *testing.T) []byte {
	t.Helper()
	contents, err := os.ReadFile(filepath.Join("testdata", k.sample))
	require.NoError(t, err)
	return contents
}

func TestOurOwnPackingsCutAtEveryByte(t *testing.T) {
	for i, kind := range fileKinds(t) {
		if i > 1 && !testenv.IsLong() {
			break
		}
		for _, packed := range testenv.Packed(t, kind.contents(t)) {
			kind.cutEverywhere(t, packed)
		}
	}
}

func TestRealPackersCutAtEveryByte(t *testing.T) {
	testenv.Long(t)
	for _, packer := range []string{"gzip", "bzip2 -1", "zstd --zstd=wlog=12", "xz --lzma2=dict=4k --block-size=200",
		"xz --x86 --lzma2=dict=4k"} {
		t.Run(packer, func(t *testing.T) {
			words := strings.Fields(packer)
			for _, kind := range fileKinds(t) {
				kind.cutEverywhere(t, testenv.PackedBy(t, kind.contents(t), words[0], words[1:]...))
			}
		})
	}
}

func TestAnEmptyFileWithAPackedNameIsCutOff(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.wcnf.xz")
	require.NoError(t, os.WriteFile(path, nil, 0o600))
	require.ErrorIs(t, errorOf(wcnf.Open(t.Context(), path)), textfile.ErrCutOff)
}

// failingOnce reports a clean end after its failure, as some decoders do.
type failingOnce struct{ err error }

func (f *failingOnce) Read([]byte) (int, error) {
	err := f.err
	f.err = io.EOF
	return 0, err
}

func TestAFailedReadIsNeverTheEnd(t *testing.T) {
	failure := errors.New("the disk is gone")
	for _, kind := range fileKinds(t) {
		if kind.read == nil {
			continue
		}
		forms := testenv.Packed(t, kind.contents(t))
		forms["plain"] = kind.contents(t)
		for form, contents := range forms {
			for length := range len(contents) + 1 {
				err := kind.read(io.MultiReader(iotest.HalfReader(bytes.NewReader(contents[:length])),
					&failingOnce{failure}))
				require.ErrorIs(t, err, failure, "%s, %s, after %d bytes", kind.sample, form, length)
			}
		}
	}
}
