package compact

import (
	"errors"
	"fmt"

	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// In both formulations, variable i says that a phrase starts at the i-th symbol.

var (
	// ErrUnsatisfiable is the fault of a solver that finds no model.
	ErrUnsatisfiable = errors.New("reported UNSATISFIABLE, but every text has a parsing")
	// ErrNoParsing is the cause of an error about a valid model whose phrases are not legal.
	ErrNoParsing = errors.New("printed a model that is not a parsing of the text")
)

// Header describes an instance of a text.
func Header(text *parsing.Text, variant parsing.Variant, encoding string) *wcnf.Header {
	return &wcnf.Header{
		Encoding: encoding, Variant: string(variant), Symbols: string(text.Symbols()), Text: text.Slice(0, text.Len()),
	}
}

// Ends reads the ends of a parsing off a model, indexed by variable.
func Ends(model []bool, n int32) []int32 {
	ends := []int32{}
	for e := int32(1); e <= n; e++ {
		if e == n || model[end(e)] {
			ends = append(ends, e)
		}
	}
	return ends
}

// Examine holds a solver's answer against the formula and the text, and returns the ends of its model, also with
// ErrNoParsing. An error's text is worded to follow the solver's name.
func Examine(x *index.Index, formula wcnf.Formula, answer wcnf.Answer) ([]int32, error) {
	if answer.Claim == wcnf.Unsatisfiable {
		return nil, ErrUnsatisfiable
	}
	if x.N == 0 {
		return []int32{}, nil
	}
	ends, cost, err := Legal(x, formula, answer)
	if err == nil && cost != int64(len(ends)) {
		return nil, fmt.Errorf("printed a model of cost %d with %s, so the instance is not of this text", uint64(cost),
			safe.Count(len(ends), "phrase"))
	}
	return ends, err
}

// Legal is the part of Examine that also holds for an edited formula: the answer has a model, and that is a parsing.
func Legal(x *index.Index, formula wcnf.Formula, answer wcnf.Answer) (ends []int32, cost int64, err error) {
	if cost, err = answer.Check(formula); err != nil {
		return nil, 0, err
	}
	if len(answer.Model) <= int(x.N) {
		return nil, 0, fmt.Errorf("printed a model with fewer variables than the text has symbols (%d)", x.N)
	}
	ends = Ends(answer.Model, x.N)
	if _, err := x.Sources(ends); err != nil {
		return ends, 0, fmt.Errorf("%w: %w", ErrNoParsing, err)
	}
	return ends, cost, nil
}

// Phrases finds a source for each phrase, and verifies the parsing against the text.
func Phrases(x *index.Index, text *parsing.Text, variant parsing.Variant, ends []int32) (parsing.Parsing, error) {
	sources, err := x.Sources(ends)
	if err != nil {
		return nil, err
	}
	return parsing.New(text, variant, ends, sources)
}
