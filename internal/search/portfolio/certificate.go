package portfolio

import (
	"context"

	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/runners"
)

// ResumeCertificate takes the bound and the prices of the board's certificate, if its folder has one.
func (s *Search) ResumeCertificate(ctx context.Context) (err error) {
	s.resumed, err = s.board.AdoptCertificate(ctx, runners.BuiltinName)
	return err
}

// RunCertifiedSolver runs the built-in solver alone, with a proof.
func (s *Search) RunCertifiedSolver(ctx context.Context) error {
	if s.content() {
		return nil
	}
	if err := s.keepInstance(ctx, runners.BuiltinName); err != nil {
		return err
	}
	s.board.Watch(s.report)
	ctx, release := s.withinMemory(ctx)
	defer release()
	defer s.Stats.Turn(runners.BuiltinName, stats.WallClock)()
	formula, err := s.compactFormula(ctx)
	if err == nil {
		s.attempt(ctx, formula, attempt{
			seed: s.Seed, working: func(int) bool { return ctx.Err() == nil && !s.content() }, onBound: func(int) {},
		})
	}
	return unlessStopped(ctx, err)
}
