package yamlfile_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend/internal/files/yamlfile"
)

type settings struct {
	Sizes yamlfile.At[yamlfile.List[int]] `yaml:"sizes"`
}

func TestOneValueIsAListThatKnowsItsLine(t *testing.T) {
	var read settings
	require.NoError(t, yamlfile.Decode("file", []byte("\ufeff# sizes\r\nsizes: 10\r\n"), &read))
	assert.Equal(t, yamlfile.At[yamlfile.List[int]]{Value: []int{10}, Line: 2}, read.Sizes)
}

func TestErrorsAreInTheUsersTerms(t *testing.T) {
	for contents, message := range map[string]string{
		"size: 1":             `file, line 1: unknown key "size"`,
		"sizes: [1, x]":       "file, line 1: expected a whole number, found `x`",
		"sizes: {a: 1}":       "file, line 1: expected a list",
		"sizes: 1\n---\na: 1": "a second document",
		"\n# caf\xe9":         "file, line 2: this is not UTF-8",
	} {
		require.ErrorContains(t, yamlfile.Decode("file", []byte(contents), &settings{}), message)
	}
}
