package portfolio

import (
	"context"
	"slices"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/runners"
)

// ResumeCertificate takes the bound and the prices of the board's certificate, if its folder has one.
func (s *Search) ResumeCertificate(ctx context.Context) (err error) {
	s.resumed, err = s.board.AdoptCertificate(ctx, s.Jobs)
	if s.resumed != nil { // with the same seed, each of a series of runs would repeat the tries of the one before
		for _, r := range s.resumed.Ranges {
			s.Seed += uint64(r.Price)
		}
	}
	return err
}

// skipOpening lets a resumed search go on as the one before would have. If that had come to the linear program, the
// steps and propagation have given their most, and wait until their side stands still. They would take half of a short
// run.
func (s *Search) skipOpening(c *cores, methods []method) {
	if s.resumed == nil {
		return
	}
	c.endHeadStart()
	hasProgram := slices.ContainsFunc(methods, func(m method) bool { return m.name == byProgram && m.ready() })
	if !hasProgram || len(s.resumed.Phrases) == 0 {
		return
	}
	for i, m := range methods {
		switch {
		case m.name == bySteps:
			methods[i].ready = func() bool { return c.isTired(lowerSide) || c.isDeserted(lowerSide) }
		case m.name == board.ByPropagation && s.board.Standing().FoundBy == board.ByResuming:
			methods[i].ready = func() bool { return c.isTired(upperSide) }
		}
	}
}

// HasResumed tells whether there was such a certificate.
func (s *Search) HasResumed() bool { return s.resumed != nil }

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
