package testenv

import (
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/parsing"
)

// Case is a text, a variant and their index.
type Case struct {
	Text    string
	Variant parsing.Variant
	Index   *index.Index
}

// NewCase indexes a text of bytes.
func NewCase(t require.TestingT, text string, variant parsing.Variant) Case {
	return Case{text, variant, Index(t, text, variant)}
}

// DrawCase draws a repetitive text that is not empty.
func DrawCase(t *rapid.T, longest int) Case {
	return NewCase(t, "a"+oracle.Repetitive(longest).Draw(t, "text"), Variants().Draw(t, "variant"))
}

// Optimum is by exhaustive search.
func (c Case) Optimum() int { return oracle.Optimum(c.Text, c.Variant.Explicit()) }

// RequireParsing fails unless the ends are those of a parsing that the verifier accepts.
func (c Case) RequireParsing(t require.TestingT, ends []int32) {
	sources, err := c.Index.Sources(ends)
	require.NoError(t, err)
	_, err = parsing.New(Text(t, c.Text), c.Variant, ends, sources)
	require.NoError(t, err)
}
