package solving

import (
	"context"
	"errors"
	"fmt"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/wcnf"
)

// This file makes the formula that solvers are given.

const (
	// DenseLevels is the depth of the tree down to which a first formula has every source clause. With a lower
	// depth it is smaller on long runs, but an installed solver must be run again more often.
	DenseLevels = 32
	// BytesPerLiteral is what the built-in solver holds.
	BytesPerLiteral = 40
	// LeastLiteralsPerSymbol is what real formulas have at least, so a hopeless one need not be counted.
	LeastLiteralsPerSymbol = 8
	// WorkPerLoadedSymbol is what the built-in solver takes to load a formula.
	WorkPerLoadedSymbol = 5000
	// partialEncoding is how a header names a compact instance that lacks source clauses.
	partialEncoding = "compact-partial"
)

func (s *Search) chosenFormula(ctx context.Context) (wcnf.Formula, error) {
	if s.Encoding == encode.Paper {
		return encode.New(ctx, s.Board.Text,
			encode.Options{Encoding: s.Encoding, Variant: s.Board.Variant, MaxLiterals: s.MaxLiterals})
	}
	return s.compactFormula(ctx)
}

func (s *Search) compactFormula(ctx context.Context) (*compact.Formula, error) {
	if need := suffixtree.BytesPerSymbol * int64(s.Board.Index.N); need > s.spareOfLimit() {
		return nil, fmt.Errorf("%w for the memory limit of %s: the tree behind its formula needs about %s more; "+
			"name no solver, raise the limit, or take a prefix", index.ErrTooLong, memory.Spell(s.Memory.Bytes),
			memory.Spell(need-s.spareOfLimit()))
	}
	formula, err := compact.New(ctx, s.Board.Index, DenseLevels, s.MaxLiterals)
	return formula, s.explainSize(err)
}

func (s *Search) explainSize(err error) error {
	if errors.Is(err, wcnf.ErrTooLarge) {
		return fmt.Errorf("%w: the compact formulation has more than the limit of %d literals; "+
			"name no solver, take a --prefix, or raise --max-literals", err, s.MaxLiterals)
	}
	return err
}

// KeepInstance saves the formula even if the bounds turn out not to need it.
func (s *Search) KeepInstance(ctx context.Context, name string) error {
	if s.Keep == "" {
		return nil
	}
	formula, err := s.compactFormula(ctx)
	if err == nil {
		err = s.Keep.Instance(ctx, name, formula, wcnf.Dialect2022, s.header(!formula.Whole()))
	}
	return unlessStopped(ctx, err)
}

func (s *Search) header(partial bool) *wcnf.Header {
	if partial {
		return compact.Header(s.Board.Text, s.Board.Variant, partialEncoding)
	}
	return compact.Header(s.Board.Text, s.Board.Variant, string(s.Encoding))
}
