package solving

import (
	"context"
	"errors"
	"fmt"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/suffixtree"
	"github.com/lzend/lzend/internal/search/optima"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/wcnf"
)

// A listed parsing takes this much memory, and this much for each phrase. That includes its clause, and what a result
// and its JSON hold.
const (
	bytesPerOptimum      = 200
	bytesPerListedPhrase = 32
)

// NewOptima returns an empty list for up to so many parsings of a size, or for as many as half of the memory holds.
func (s *Search) NewOptima(most, size int) *optima.List {
	fitting := s.spareMemory() / 2 / (bytesPerOptimum + bytesPerListedPhrase*int64(size))
	return optima.New(s.Board.Index, int(max(1, min(int64(most), fitting))), func(ends []int32) error {
		_, err := compact.Phrases(s.Board.Index, s.Board.Text, s.Board.Variant, ends)
		return err
	})
}

// ListOptima fills a list that has at least one optimal parsing, unless ctx ends or the plan's work is spent. It
// returns true only if it has proven that there are no others.
func (s *Search) ListOptima(ctx context.Context, list *optima.List) (all bool, err error) {
	defer s.Stats.Turn("optima", stats.WallClock)()
	if s.Board.Text.Len() == 0 {
		return true, nil
	}
	ctx, release := s.withinMemory(ctx)
	defer release()
	spent := int64(0)
	working := func(work int) bool {
		spent += int64(work)
		return ctx.Err() == nil && (s.Work == 0 || spent < s.Work)
	}
	if list.MoveEnds(working); list.IsFull() || !working(WorkPerLoadedSymbol*s.Board.Text.Len()) {
		return false, nil
	}
	formula, err := s.formulaForOptima(ctx)
	if formula != nil {
		all, err = list.Complete(ctx, formula, s.Seed, working)
	}
	return all, unlessStopped(ctx, err)
}

// formulaForOptima returns nil, with a note, if the formula is too large for the limit on literals or for the other
// half of the memory.
func (s *Search) formulaForOptima(ctx context.Context) (*compact.Formula, error) {
	length := int64(s.Board.Index.N)
	spare := s.spareMemory() / 2
	fitting := (spare - suffixtree.BytesPerSymbol*length) / BytesPerLiteral
	var formula *compact.Formula
	err := wcnf.ErrTooLarge
	if limit := min(s.MaxLiterals, fitting); limit >= LeastLiteralsPerSymbol*length || limit == s.MaxLiterals {
		formula, err = compact.New(ctx, s.Board.Index, DenseLevels, limit)
	}
	switch {
	case err == nil:
		return formula, nil
	case !errors.Is(err, wcnf.ErrTooLarge) && !errors.Is(err, index.ErrTooLong):
		return nil, err
	case errors.Is(err, wcnf.ErrTooLarge) && s.MaxLiterals <= fitting:
		s.Note("note: further optima would need the solver, for which the text is too large; raise --max-literals")
	default:
		s.RunOutOfMemory(fmt.Sprintf("further optima would need the solver, which does not fit into %s",
			memory.Spell(max(0, spare))))
	}
	return nil, nil
}
