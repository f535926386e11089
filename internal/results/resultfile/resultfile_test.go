package resultfile_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/results/resultfile"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

const example = "aacbbbbaababbabbba"

// interval is a lower bound and a size.
type interval [2]int

// resultOf has the example's greedy parsing of 12 phrases, or its optimal one of 11.
func resultOf(t *testing.T, bounds interval) *lzend.Result {
	t.Helper()
	text := testenv.Text(t, example)
	greedy, err := lzend.Greedy(t.Context(), text, parsing.End)
	require.NoError(t, err)
	found, err := lzend.Solve(t.Context(), text, lzend.Options{AtMost: &bounds[1]})
	require.NoError(t, err)
	greedy.LowerBound = bounds[0]
	result, err := greedy.WithParsing(text, found.Phrases, "test")
	require.NoError(t, err)
	require.Equal(t, bounds[1], result.Size)
	return result
}

func save(t *testing.T, path, text string, result *lzend.Result) error {
	t.Helper()
	file, err := resultfile.Open(path, testenv.Text(t, text), parsing.End, func(string) {})
	if err != nil {
		return err
	}
	return file.Finish(result)
}

func stored(t *testing.T, dir string) map[string]interval {
	t.Helper()
	files := map[string]interval{}
	for _, name := range testenv.Names(t, dir) {
		result, err := lzend.ReadResult(strings.NewReader(testenv.Contents(t, dir, name)))
		require.NoError(t, err)
		assert.Equal(t, result.LowerBound == result.Size, result.Status == lzend.Optimal)
		files[name] = interval{result.LowerBound, result.Size}
	}
	return files
}

func TestNeitherBoundOfAnEarlierResultIsLost(t *testing.T) {
	for name, c := range map[string]struct {
		earlier, later interval
		files          map[string]interval
	}{
		"a worse one":       {interval{10, 12}, interval{11, 11}, map[string]interval{"r.json": {11, 11}}},
		"a better one":      {interval{11, 11}, interval{10, 12}, map[string]interval{"r.json": {11, 11}}},
		"a smaller parsing": {interval{10, 11}, interval{11, 12}, map[string]interval{"r.json": {11, 11}}},
		"a refuted bound":   {interval{12, 12}, interval{10, 11}, map[string]interval{"r.json": {10, 11}}},
		"a higher bound": {
			interval{11, 12}, interval{10, 11}, map[string]interval{"r.json": {10, 11}, "bound-11-r.json": {11, 12}},
		},
	} {
		dir := t.TempDir()
		require.NoError(t, save(t, filepath.Join(dir, "r.json"), example, resultOf(t, c.earlier)))
		require.NoError(t, save(t, filepath.Join(dir, "r.json"), example, resultOf(t, c.later)))
		assert.Equal(t, c.files, stored(t, dir), name)
	}
}

func TestAStoredParsingRefutesAWrongBound(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "r.json")
	require.NoError(t, save(t, path, example, resultOf(t, interval{10, 11})))
	err := save(t, path, example, resultOf(t, interval{12, 12}))
	require.ErrorContains(t, err, "the lower bound 12 by lz77 is wrong")
	assert.Equal(t, map[string]interval{"r.json": {10, 11}}, stored(t, dir))
}

func TestTheResultOfAnotherTextIsSetAsideUnlessThatIsShort(t *testing.T) {
	for length, names := range map[int][]string{100: {"r.json"}, 101: {"earlier-r.json", "r.json"}} {
		dir := t.TempDir()
		other := strings.Repeat("a", length)
		result, err := lzend.Greedy(t.Context(), testenv.Text(t, other), parsing.End)
		require.NoError(t, err)
		require.NoError(t, save(t, filepath.Join(dir, "r.json"), other, result))
		require.NoError(t, save(t, filepath.Join(dir, "r.json"), example, resultOf(t, interval{11, 11})))
		assert.Equal(t, names, testenv.Names(t, dir))
	}
}

func TestAFileThatIsNoResultStays(t *testing.T) {
	path := testenv.File(t, t.TempDir(), "r.json", "my notes")
	require.ErrorContains(t, save(t, path, example, resultOf(t, interval{11, 11})), "holds no result")
	assert.Equal(t, "my notes", testenv.Contents(t, path))
}
