// Package encode turns a text into a MaxSAT instance: call [New], then write the [Instance] with
// the wcnf package or hand it to a solver.
//
// In both formulations, variable i is true when a phrase starts at the i-th symbol, and the cost
// of a model is its number of phrases.
package encode

import (
	"cmp"
	"context"
	"fmt"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// Encoding names a formulation.
type Encoding string

// The formulations. An empty Encoding leaves the choice to the function that gets it.
const (
	Paper   Encoding = "paper"   // Section 4 of Bannai et al.; quadratic
	Compact Encoding = "compact" // nearly linear, except on long runs
)

// Validate refuses an unknown formulation.
func (e Encoding) Validate() error {
	if e != "" && e != Paper && e != Compact {
		return fmt.Errorf("unknown encoding %q; use paper or compact", e)
	}
	return nil
}

// DefaultMaxLiterals allows a file of about a gigabyte.
const DefaultMaxLiterals = 100_000_000

// Options choose the instance. The zero value is the paper's formulation of its own variant.
type Options struct {
	Encoding    Encoding
	Variant     parsing.Variant
	MaxLiterals int64 // a larger instance is refused with wcnf.ErrTooLarge; 0 for the default
}

// Instance is a formula whose clauses are produced on demand, and the header that describes it.
type Instance struct {
	wcnf.Formula
	Header *wcnf.Header
}

// Size counts the clauses.
func (i Instance) Size() wcnf.Size {
	if i.Formula == nil {
		return wcnf.Size{}
	}
	return i.Formula.Size()
}

// Emit produces the clauses.
func (i Instance) Emit(sink wcnf.Sink) error {
	if err := cmp.Or(argument.Need("instance's formula", i.Formula), argument.Need("sink", sink)); err != nil {
		return err
	}
	return i.Formula.Emit(sink)
}

// New prepares and measures an instance. It stores no clause.
func New(ctx context.Context, text *parsing.Text, options Options) (*Instance, error) {
	encoding := cmp.Or(options.Encoding, Paper)
	variant := cmp.Or(options.Variant, parsing.End)
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("text", text), encoding.Validate(),
		variant.Validate()); err != nil {
		return nil, err
	}
	build := newPaper
	if encoding == Compact {
		build = newCompact
	}
	formula, err := build(ctx, text, variant, cmp.Or(options.MaxLiterals, DefaultMaxLiterals))
	if err != nil {
		return nil, err
	}
	return &Instance{formula, compact.Header(text, variant, string(encoding))}, nil
}
