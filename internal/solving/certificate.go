package solving

import (
	"context"

	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/runners"
)

// ResumeCertificate takes over the bound and the prices of the certificate in the board's folder, if there is one.
func (s *Search) ResumeCertificate(ctx context.Context) (err error) {
	s.Resumed, err = s.Board.AdoptCertificate(ctx, s.Jobs)
	if s.Resumed != nil { // With the same seed, each run of a series would repeat the one before.
		for _, r := range s.Resumed.Ranges {
			s.Seed += uint64(r.Price)
		}
	}
	return err
}

// RunCertifiedSolver runs the built-in solver alone, with a proof.
func (s *Search) RunCertifiedSolver(ctx context.Context) error {
	if s.content() {
		return nil
	}
	if err := s.KeepInstance(ctx, runners.BuiltinName); err != nil {
		return err
	}
	s.Board.Watch(s.report)
	ctx, release := s.withinMemory(ctx)
	defer release()
	defer s.Stats.Turn(runners.BuiltinName, stats.WallClock)()
	formula, err := s.compactFormula(ctx)
	if err == nil {
		s.Attempt(ctx, formula, Attempt{
			Seed: s.Seed, Working: func(int) bool { return ctx.Err() == nil && !s.content() }, OnBound: func(int) {},
		})
	}
	return unlessStopped(ctx, err)
}
