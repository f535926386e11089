package main

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/testenv"
)

func TestASectionWithoutItsDataSaysHowToGetThat(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("LZEND_SHARED", dir)
	t.Setenv("LZEND_GENOMES", "")
	s := section{needs: []need{packed("mito-16k"), own("16 genomes")}}
	assert.Equal(t, []string{
		"put collections/mito-16k.xz into the folder that LZEND_SHARED names",
		"set LZEND_GENOMES to the file `16 genomes`",
	}, s.missing())
	t.Setenv("LZEND_GENOMES", testenv.File(t, dir, "genomes", "ACGT"))
	assert.Len(t, s.missing(), 1)
}

func TestTheDocsNameEverySection(t *testing.T) {
	pages := testenv.Contents(t, testenv.Root(), "docs", "performance.md") +
		testenv.Contents(t, testenv.Root(), "docs", "development.md")
	for _, s := range sections {
		assert.True(t, regexp.MustCompile("[Ss]ections?\\s[^.]*`"+s.name+"`").MatchString(pages), s.name)
	}
}
