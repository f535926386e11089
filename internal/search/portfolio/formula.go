package portfolio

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
	// A first formula has every source clause down to this depth of the tree. With a lower depth it is smaller on long
	// runs, but an installed solver must be run again more often.
	denseLevels = 32
	// partialEncoding is how a header names a compact instance that lacks source clauses.
	partialEncoding = "compact-partial"
)

func (s *Search) chosenFormula(ctx context.Context) (wcnf.Formula, error) {
	if s.Encoding == encode.Paper {
		return encode.New(ctx, s.board.Text,
			encode.Options{Encoding: s.Encoding, Variant: s.board.Variant, MaxLiterals: s.MaxLiterals})
	}
	return s.compactFormula(ctx)
}

func (s *Search) compactFormula(ctx context.Context) (*compact.Formula, error) {
	if need := suffixtree.BytesPerSymbol * int64(s.board.Index.N); need > s.spareOfLimit() {
		return nil, fmt.Errorf("%w for the memory limit of %s: the tree behind its formula needs about %s more; "+
			"name no solver, raise the limit, or take a prefix", index.ErrTooLong, memory.Spell(s.Memory.Bytes),
			memory.Spell(need-s.spareOfLimit()))
	}
	formula, err := compact.New(ctx, s.board.Index, denseLevels, s.MaxLiterals)
	return formula, s.explainSize(err)
}

func (s *Search) explainSize(err error) error {
	if errors.Is(err, wcnf.ErrTooLarge) {
		return fmt.Errorf("%w: the compact formulation has more than the limit of %d literals; "+
			"name no solver, take a --prefix, or raise --max-literals", err, s.MaxLiterals)
	}
	return err
}

// keepInstance saves the formula even if the bounds turn out not to need it.
func (s *Search) keepInstance(ctx context.Context, name string) error {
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
		return compact.Header(s.board.Text, s.board.Variant, partialEncoding)
	}
	return compact.Header(s.board.Text, s.board.Variant, string(s.Encoding))
}
