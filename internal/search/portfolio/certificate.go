package portfolio

import (
	"context"
	"slices"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/runners"
)

// ResumeCertificate takes over the bound and the prices of the certificate in the board's folder, if there is one.
func (s *Search) ResumeCertificate(ctx context.Context) (err error) {
	s.resumed, err = s.board.AdoptCertificate(ctx, s.Jobs)
	if s.resumed != nil { // With the same seed, each run of a series would repeat the one before.
		for _, r := range s.resumed.Ranges {
			s.Seed += uint64(r.Price)
		}
	}
	return err
}

// skipOpening lets a resumed search go on where the last one stopped. If that one had reached the linear program, the
// steps and propagation have little left to give, and would take half of a short run. So they wait until their bound
// has stopped moving.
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

// HasResumed reports whether the search goes on from a certificate.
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
