package portfolio

import (
	"context"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/runners"
)

// attempt runs the built-in solver once, and reports whether it finished. Likely tells, by position,
// how likely an optimal parsing has an end there; it may be nil.
func (s *Search) attempt(
	ctx context.Context, formula *compact.Formula, likely []float32, seed uint64, working pace.Func,
) bool {
	options := maxsat.Options{Seed: seed, Pace: working, Guide: likely, OnModel: s.postModel, Proof: s.board.NewProof()}
	options.OnLowerBound = func(bound uint64, proof func() *veripb.Proof) {
		s.Stats.Credit(runners.BuiltinName, s.board.PostCores(int(bound), runners.BuiltinName, proof))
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
