package solving

import (
	"context"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/runners"
)

// Attempt describes one run of the built-in solver.
type Attempt struct {
	Likely  []float32 // It estimates for each position whether an optimal parsing ends there, and may be nil.
	Seed    uint64
	Working pace.Func
	OnBound func(bound int)
}

// Attempt runs the built-in solver, posts what it finds, and reports whether it finished.
func (s *Search) Attempt(ctx context.Context, formula *compact.Formula, a Attempt) bool {
	options := maxsat.Options{Seed: a.Seed, Guide: a.Likely, OnModel: s.postModel, Proof: s.Board.NewProof()}
	options.Pace = func(work int) bool { return a.Working(work) && s.MayExtend(options.Proof) }
	post := func(bound uint64, proof *veripb.Proof) {
		evidence := certify.Evidence{Value: int(bound), Basis: check.ByProof, Proof: proof}
		s.Stats.Credit(runners.BuiltinName, s.Board.Post(evidence))
		a.OnBound(int(bound))
	}
	options.OnLowerBound = func(bound uint64, snapshot func() *veripb.Proof) { post(bound, snapshot()) }
	solver, status, err := maxsat.Run(ctx, formula, options)
	if err != nil { // It was stopped before it had a bound.
		options.Proof.Close()
		return false
	}
	post(solver.LowerBound(), options.Proof) // Unlike a snapshot, the whole proof may have a model.
	return status != maxsat.Stopped
}

// MayExtend reports whether a proof, which may be nil, has room to grow. The user is told the first time that one has
// not.
func (s *Search) MayExtend(proof *veripb.Proof) bool {
	reason := proof.Full()
	if reason != nil && !s.proofWasFull.Swap(true) {
		s.Note("note: the built-in solver gives up, since " + reason.Error())
	}
	return reason == nil
}

func (s *Search) postModel(model []bool, cost uint64) {
	if x := s.Board.Index; cost < uint64(len(s.Board.BestEnds())) {
		ends := growing.Repair(x, compact.Ends(model, x.N))
		s.Stats.Credit(runners.BuiltinName, s.Board.OfferModel(ends, runners.BuiltinName))
	}
}
