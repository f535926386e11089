package testenv

import (
	"context"
	"math"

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

// DrawCase draws a repetitive text that is not empty. Its index is often one of tiny blocks.
func DrawCase(t *rapid.T, longest int) Case {
	text := "a" + oracle.Repetitive(longest).Draw(t, "text")
	variant := Variants().Draw(t, "variant")
	return Case{text, variant, DrawIndex(t, Text(t, text), variant.Explicit())}
}

// DrawIndex indexes a text as a single block, or with short triggers of which there are many.
func DrawIndex(t *rapid.T, text *parsing.Text, explicit int) *index.Index {
	var options index.Options
	if trigger := rapid.Int32Range(0, 5).Draw(t, "trigger"); trigger > 0 {
		options.Splitting = &index.Splitting{
			Trigger: trigger, Least: rapid.Uint64Range(0, 7).Draw(t, "least") << 61,
			Span: math.MaxUint64 >> rapid.IntRange(0, 3).Draw(t, "rarity"),
		}
	}
	x, err := index.New(context.Background(), text, explicit, options)
	require.NoError(t, err)
	return x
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
