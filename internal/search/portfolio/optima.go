package portfolio

import (
	"context"
	"errors"

	"github.com/lzend/lzend/internal/search/optima"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/wcnf"
)

// Optima lists up to the given number of parsings that are as small as the board's, which must be optimal. All is true
// only if it has proven that there are no others.
func (s *Search) Optima(ctx context.Context, most int) (found [][]int32, all bool, err error) {
	defer s.Stats.Turn("optima", stats.WallClock)()
	ctx, release := s.withinMemory(ctx)
	defer release()
	list := optima.New(s.board.Index, s.board.BestEnds(), most)
	if s.board.Text.Len() == 0 {
		return list.Found, true, nil
	}
	if list.MoveEnds(ctx); list.IsFull() {
		return list.Found, false, nil
	}
	formula, err := s.compactFormula(ctx)
	if errors.Is(err, wcnf.ErrTooLarge) {
		s.Note("note: further optima would need the solver, for which the text is too large; raise --max-literals")
		return list.Found, false, nil
	}
	if err == nil {
		all, err = list.Complete(ctx, formula, s.Seed)
	}
	return list.Found, all, unlessStopped(ctx, err)
}
