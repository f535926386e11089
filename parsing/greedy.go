package parsing

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
)

// Greedy returns the verified parsing that always takes the longest legal phrase. Its size is z_e.
func Greedy(text *Text, variant Variant) (Parsing, error) {
	if err := cmp.Or(argument.Need("text", text), variant.Validate()); err != nil {
		return nil, err
	}
	return withSources(text, variant, growing.Greedy)
}

// FromLengths returns the verified parsing whose phrases have the given lengths, or names the first illegal phrase.
func FromLengths(text *Text, variant Variant, lengths []int) (Parsing, error) {
	if err := cmp.Or(argument.Need("text", text), variant.Validate()); err != nil {
		return nil, err
	}
	var ends []int32
	covered := 0
	for i, length := range lengths {
		phrase := Phrase{Start: covered, Length: length}
		if err := checkExtent(phrase, covered, text.Len()); err != nil {
			return nil, phrase.blame(i+1, err)
		}
		covered += length
		ends = append(ends, int32(covered))
	}
	phrases, err := withSources(text, variant, func(*index.Index) []int32 { return ends })
	if illegal, is := errors.AsType[index.IllegalPhrase](err); is {
		copied := text.Slice(illegal.Start, illegal.Start+illegal.Length-variant.Explicit())
		return nil, fmt.Errorf("%w: it copies %.60q", err, copied)
	}
	return phrases, err
}

func withSources(text *Text, variant Variant, endsOf func(*index.Index) []int32) (Parsing, error) {
	x, err := index.New(context.Background(), text, variant.Explicit(), index.Options{})
	if err != nil {
		return nil, err
	}
	ends := endsOf(x)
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
