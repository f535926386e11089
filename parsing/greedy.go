package parsing

import (
	"cmp"
	"context"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/index"
)

// Greedy returns the verified parsing that always takes the longest legal phrase. Its size is z_e.
func Greedy(text *Text, variant Variant) (Parsing, error) {
	if err := cmp.Or(argument.Need("text", text), variant.Validate()); err != nil {
		return nil, err
	}
	x, err := index.New(context.Background(), text, variant.Explicit(), index.Options{})
	if err != nil {
		return nil, err
	}
	ends := x.Greedy()
	sources, err := x.Sources(ends)
	if err != nil {
		return nil, err
	}
	return New(text, variant, ends, sources)
}

// LZ77 returns the sizes of the LZ77 parsings in which a copy may overlap its source (z) and may
// not (zNo). Both are lower bounds on any parsing of the End variant.
func LZ77(text *Text) (z, zNo int, err error) {
	if err := argument.Need("text", text); err != nil {
		return 0, 0, err
	}
	x, err := index.New(context.Background(), text, 0, index.Options{})
	if err != nil {
		return 0, 0, err
	}
	return x.LZ77(), x.LZ77NoOverlap(), nil
}
