package portfolio

import (
	"context"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/runners"
)

// attempt describes one run of the built-in solver.
type attempt struct {
	likely  []float32 // by position: how likely an optimal parsing has an end there; may be nil
	seed    uint64
	working pace.Func
	onBound func(bound int)
}

// attempt reports whether the solver finished.
func (s *Search) attempt(ctx context.Context, formula *compact.Formula, a attempt) bool {
	options := maxsat.Options{
		Seed: a.seed, Pace: a.working, Guide: a.likely, OnModel: s.postModel, Proof: s.board.NewProof(),
	}
	options.OnLowerBound = func(bound uint64, proof func() *veripb.Proof) {
		origin := board.Origin{By: runners.BuiltinName, BySolver: true}
		gain := s.board.Post(int(bound), origin, check.ByProof, func(s *certify.Support) { s.Proof = proof() })
		s.Stats.Credit(runners.BuiltinName, gain)
		a.onBound(int(bound))
	}
	solver, status, err := maxsat.Run(ctx, formula, options)
	whole := options.Proof // which may have a model, unlike a snapshot
	if err == nil {        // it fails only by being stopped, with no bound
		options.OnLowerBound(solver.LowerBound(), func() *veripb.Proof {
			whole = nil
			return options.Proof
		})
	}
	if whole != nil {
		whole.Close()
	}
	return status != maxsat.Stopped
}

func (s *Search) postModel(model []bool, cost uint64) {
	if x := s.board.Index; cost < uint64(len(s.board.BestEnds())) {
		ends := x.Repair(compact.Ends(model, x.N))
		s.Stats.Credit(runners.BuiltinName, s.board.OfferModel(ends, runners.BuiltinName))
	}
}
