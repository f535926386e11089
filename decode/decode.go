// Package decode turns what a solver printed into a verified parsing: [ReadOutput] reads the
// log, and [Answer] checks it against the instance and the text.
package decode

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/program/solverout"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// ErrUnsatisfiable is the fault of a solver that finds no model: every text has a parsing.
var ErrUnsatisfiable = compact.ErrUnsatisfiable

// ReadOutput reads a solver's output for a formula of so many variables. It recognises the
// MaxSAT Evaluation's formats, old and new, and those of Z3 and toulbar2, compressed or not.
func ReadOutput(r io.Reader, variables int) (wcnf.Answer, error) {
	if err := argument.Need("reader", r); err != nil {
		return wcnf.Answer{}, err
	}
	return solverout.Read(r, solverout.Options{Variables: variables})
}

// Text recovers the text and the variant that a header describes.
func Text(header *wcnf.Header) (*parsing.Text, parsing.Variant, error) {
	if err := argument.Need("header", header); err != nil {
		return nil, "", err
	}
	variant := cmp.Or(parsing.Variant(header.Variant), parsing.End)
	if err := variant.Validate(); err != nil {
		return nil, "", err
	}
	text, err := parsing.NewText(header.Text, parsing.Symbols(header.Symbols))
	return text, variant, err
}

// Answer returns the parsing in a solver's model of formula, verified against the text. An error's text is worded to
// follow the solver's name.
func Answer(
	ctx context.Context, text *parsing.Text, variant parsing.Variant, formula wcnf.Formula, answer wcnf.Answer,
) (parsing.Parsing, error) {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("text", text), argument.Need("formula", formula),
		variant.Validate()); err != nil {
		return nil, err
	}
	x, err := index.New(ctx, text, variant.Explicit(), index.Options{})
	if err != nil {
		return nil, err
	}
	ends, err := compact.Examine(x, formula, answer)
	if err != nil {
		return nil, err
	}
	return compact.Phrases(x, text, variant, ends)
}

// Model returns the parsing whose phrases start at the true variables among 1..n of a model,
// with a source for each copy, verified against the text.
func Model(ctx context.Context, text *parsing.Text, variant parsing.Variant, model []bool) (parsing.Parsing, error) {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("text", text), variant.Validate()); err != nil {
		return nil, err
	}
	if len(model) <= text.Len() {
		return nil, fmt.Errorf("the model has fewer variables than the text has symbols (%d)", text.Len())
	}
	x, err := index.New(ctx, text, variant.Explicit(), index.Options{})
	if err != nil {
		return nil, err
	}
	return compact.Phrases(x, text, variant, compact.Ends(model, x.N))
}
