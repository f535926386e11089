package encode

import (
	"context"
	"errors"
	"fmt"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// wholeCompact is the compact formulation with every source clause. The constraints are in
// internal/compact, which the search also uses piecemeal.
type wholeCompact struct {
	index *suffixtree.Whole
	size  wcnf.Size
}

func newCompact(
	ctx context.Context, text *parsing.Text, variant parsing.Variant, maxLiterals int64,
) (wcnf.Formula, error) {
	if int64(text.Len()) > min(maxLiterals, wcnf.MaxVariables) {
		return nil, fmt.Errorf("%w: the text has %d symbols, each with a variable and a soft clause, "+
			"and the limits are %d literals and %d variables; "+
			"take a --prefix, or use `lzend solve`", wcnf.ErrTooLarge, text.Len(), maxLiterals, wcnf.MaxVariables)
	}
	x, err := index.New(ctx, text, variant.Explicit(), index.Options{})
	if err != nil {
		return nil, err
	}
	formula := &wholeCompact{}
	if formula.index, err = suffixtree.NewWhole(ctx, x); err != nil {
		return nil, err
	}
	formula.size, err = wcnf.Measure(ctx, formula.Emit, maxLiterals)
	if errors.Is(err, wcnf.ErrTooLarge) {
		return nil, fmt.Errorf("%w: the compact formulation of %d symbols has up to %d clauses, "+
			"and more than the limit of %d literals; "+
			"take a --prefix, raise --max-literals, or use `lzend solve`, which needs only part of it",
			err, text.Len(), formula.mostClauses(), maxLiterals)
	}
	return formula, err
}

func (c *wholeCompact) Size() wcnf.Size { return c.size }

func (c *wholeCompact) Emit(sink wcnf.Sink) error {
	return compact.NewEncoder(c.index, sink).Emit(func(int32) bool { return true })
}

// mostClauses bounds, in linear time, a count that can take quadratic time. A position has a soft
// clause, a window and a share of the blocks; in a node, a source clause and a share of an
// abbreviation.
func (c *wholeCompact) mostClauses() int64 {
	pairs := int64(0)
	for v := int32(1); int(v) < len(c.index.Nodes); v++ {
		pairs += int64(len(c.index.Ends(v)))
	}
	return 3*int64(c.index.N) + pairs + pairs/8
}
