package veripb_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/standalone"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

const freeOnSmallDisk = 4 << 20

// hardText is beyond the solver, so only a full proof can end its run.
func hardText(t *testing.T) *parsing.Text {
	t.Helper()
	data, err := families.Generate(families.Random, families.Parameters{Size: 1500, Alphabet: 2})
	require.NoError(t, err)
	text, err := parsing.NewText(data, parsing.Bytes)
	require.NoError(t, err)
	return text
}

func TestASolverGivesUpBeforeItsProofFillsTheDisk(t *testing.T) {
	veripb.LeaveFree(t, freeOnSmallDisk)
	text := hardText(t)
	dir := t.TempDir()
	notes := make(chan string, 1)
	result, err := lzend.Solve(t.Context(), text, lzend.Options{
		Solvers: []runners.Solver{runners.Builtin()}, Certificate: dir, Note: func(note string) { notes <- note },
	})
	require.NoError(t, err)
	require.Contains(t, <-notes, "a quarter of the free space")
	_, err = result.VerifyCertified(t.Context(), text, dir)
	require.NoError(t, err)
}

func TestAFullProofIsStillWritten(t *testing.T) {
	veripb.LeaveFree(t, freeOnSmallDisk)
	formula, err := encode.New(t.Context(), hardText(t), encode.Options{Encoding: encode.Compact})
	require.NoError(t, err)
	var instance bytes.Buffer
	require.NoError(t, wcnf.Write(t.Context(), &instance, formula, wcnf.Dialect2022, nil))
	dir := t.TempDir()
	_, err = standalone.Run{
		Open: func() (io.ReadCloser, string, error) {
			return io.NopCloser(strings.NewReader(instance.String())), "", nil
		},
		Output: io.Discard, Certificate: dir, Note: func(string) {},
	}.Solve(t.Context())
	require.NoError(t, err)
	bounds, err := check.Instance(t.Context(), dir, &instance)
	require.NoError(t, err)
	require.Positive(t, bounds.Lower)
	proof, err := os.Stat(filepath.Join(dir, check.ProofFile))
	require.NoError(t, err)
	require.Less(t, proof.Size(), int64(freeOnSmallDisk/2))
}
