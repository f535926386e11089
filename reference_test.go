package lzend_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
	"github.com/lzend/lzend/wcnf"
)

func installed(t *testing.T, name string) []runners.Solver {
	t.Helper()
	config, err := lzend.KnownSolvers()
	require.NoError(t, err)
	entry, err := config.Entry(name)
	require.NoError(t, err)
	solver, err := entry.Solver()
	testenv.Need(t, name, err)
	return []runners.Solver{solver}
}

func checkRows(t *testing.T, options lzend.Options, wanted func(testenv.Row) bool) {
	t.Helper()
	testenv.Shared(t, "reference/optima.tsv")
	rows, err := testenv.Optima()
	require.NoError(t, err)
	checked := 0
	for _, row := range rows {
		if !wanted(row) {
			continue
		}
		checked++
		options.Variant = row.Variant
		result := prove(t, testenv.Text(t, string(row.Text)), options)
		assert.Equal(t, []int{row.Greedy, row.Optimum}, []int{result.Greedy, result.Size}, row.String())
		if row.ZNo > 0 {
			assert.Equal(t, row.ZNo, result.ZNo, row.String())
		}
	}
	require.Positive(t, checked)
}

func TestEveryReferenceRow(t *testing.T) {
	checkRows(t, lzend.Options{}, func(testenv.Row) bool { return true })
}

func TestReferenceRowsByOneSolver(t *testing.T) {
	testenv.Long(t)
	for _, name := range []string{"builtin", "clasp"} {
		t.Run(name, func(t *testing.T) {
			solvers := installed(t, name)
			checkRows(t, lzend.Options{Solvers: solvers}, func(row testenv.Row) bool { return len(row.Text) <= 4227 })
			checkRows(t, lzend.Options{Solvers: solvers, Encoding: encode.Paper}, func(row testenv.Row) bool {
				return len(row.Text) <= 512
			})
		})
	}
}

func TestRealSolvers(t *testing.T) {
	for _, name := range []string{"builtin", "clasp", "z3", "toulbar2", "sat4j", "rc2", "evalmaxsat", "open-wbo",
		"gophersat"} {
		t.Run(name, func(t *testing.T) {
			solvers := installed(t, name)
			for _, encoding := range []encode.Encoding{encode.Paper, encode.Compact} {
				result := prove(t, testenv.Text(t, example), lzend.Options{Solvers: solvers, Encoding: encoding})
				assert.Equal(t, []int{12, 11}, []int{result.Greedy, result.Size})
				assert.Equal(t, name, result.Solver)
				assert.Equal(t, lzend.SolverProof, result.Proof)
			}
		})
	}
}

func decodeRecorded(t *testing.T, text, instanceName, log string) (*lzend.Result, error) {
	t.Helper()
	instance, err := wcnf.Open(t.Context(), testenv.Shared(t, "solver-output/"+instanceName))
	require.NoError(t, err)
	output, err := os.Open(log)
	require.NoError(t, err)
	defer output.Close()
	return lzend.Decode(t.Context(), testenv.Text(t, text), parsing.End, instance, output)
}

func TestRecordedOutputs(t *testing.T) {
	dir := testenv.Shared(t, "solver-output")
	hard, err := os.ReadFile(filepath.Join(dir, "hard.txt"))
	require.NoError(t, err)
	logs, err := filepath.Glob(filepath.Join(dir, "*.out"))
	require.NoError(t, err)
	require.NotEmpty(t, logs)
	for _, log := range logs {
		switch name := filepath.Base(log); {
		case strings.Contains(name, "no-model"):
			_, err := decodeRecorded(t, example, "example.wcnf", log)
			require.ErrorContains(t, err, "-vv")
		case strings.HasPrefix(name, "example"):
			result, err := decodeRecorded(t, example, "example.wcnf", log)
			require.NoError(t, err, name)
			assert.Equal(t, []int{11, 11}, []int{result.LowerBound, result.Size}, name)
		case strings.Contains(name, "open-wbo"), strings.Contains(name, "toulbar2"):
			result, err := decodeRecorded(t, string(hard), "hard.wcnf", log)
			require.NoError(t, err, name)
			assert.Equal(t, lzend.Feasible, result.Status, name)
		default:
			_, err := decodeRecorded(t, string(hard), "hard.wcnf", log)
			require.ErrorIs(t, err, wcnf.ErrNoModel, name)
		}
	}
}

func TestSmallCollectionsAreProven(t *testing.T) {
	for name, optimum := range map[string]int{"edits-3k": 179, "edits-46k": 680, "edits-223k": 1807} {
		text, err := textfile.ReadFile(testenv.Shared(t, "collections/"+name+".xz"), parsing.MaxBytes)
		require.NoError(t, err)
		assert.Equal(t, optimum, prove(t, testenv.Text(t, string(text)), lzend.Options{Jobs: 4}).Size, name)
	}
}
