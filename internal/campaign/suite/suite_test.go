package suite_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/campaign/suite"
	"github.com/lzend/lzend/internal/testenv"
)

func TestASuiteIsTheSameEachTimeAndItsOptimaAreCertified(t *testing.T) {
	sources := t.TempDir()
	testenv.File(t, sources, "reads.gz", string(testenv.Packed(t, []byte(">one\naacbbbbaa\nbabbabbba\n"))[".gz"]))
	spec, err := suite.LoadSpec(testenv.File(t, sources, "spec.yaml",
		"instances:\n- {file: reads.gz, fasta: true, encodings: [paper, compact]}\n- {family: random, sizes: 1000}\n"))
	require.NoError(t, err)
	dirs := []string{t.TempDir(), t.TempDir()}
	for _, dir := range dirs {
		_, err := suite.Build(t.Context(), spec, dir, suite.Options{
			Effort: 30, Certify: true, Note: func(note string) { t.Error(note) }, Progress: func(int, int) {},
		})
		require.NoError(t, err)
	}
	manifest, err := suite.ReadManifest(dirs[0])
	require.NoError(t, err)
	require.Len(t, manifest.Instances, 3)
	solved := manifest.Instances[0]
	open := manifest.Instances[2]
	assert.Equal(t, []int{11, 0}, []int{solved.Optimum, open.Optimum})
	assert.Equal(t, []string{solved.Certificate, ""}, []string{manifest.Instances[1].Certificate, open.Certificate})
	proven, err := lzend.CheckCertificate(t.Context(), testenv.Text(t, "aacbbbbaababbabbba"), "",
		filepath.Join(dirs[0], solved.Certificate))
	require.NoError(t, err)
	assert.Equal(t, 11, proven)
	assert.Contains(t, testenv.Contents(t, dirs[0], "description.tex"), `certified for 2`)
	for _, name := range []string{suite.ManifestName, solved.Certificate + "/result.json",
		solved.Certificate + "/proof.pbp"} {
		assert.Equal(t, testenv.Contents(t, dirs[0], name), testenv.Contents(t, dirs[1], name))
	}
}

func TestAnEmptySpecIsAnError(t *testing.T) {
	for _, contents := range []string{"", "# nothing yet\n", "---\n", "instances:\n"} {
		_, err := suite.LoadSpec(testenv.File(t, t.TempDir(), "spec.yaml", contents))
		require.ErrorContains(t, err, "is empty")
	}
}
