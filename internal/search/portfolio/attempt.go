package portfolio

import (
	"context"

	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/runners"
)

// advice is what an attempt knows beforehand. The zero value is none.
type advice struct {
	likely []float32 // by position: how likely an optimal parsing has an end there
	ruledOut
}

// poster takes what one run of the built-in solver finds to the board and the certificate.
type poster struct {
	*Search
	ceiling uint64 // no bound above it is the text's
	support certify.Support
}

// attempt runs the built-in solver once, and reports whether it finished.
func (s *Search) attempt(ctx context.Context, formula *compact.Formula, given advice, seed uint64, working pace.Func) bool {
	p := &poster{s, uint64(s.board.Index.N), certify.Support{By: runners.BuiltinName}}
	if given.forbidden != nil {
		formula, p.ceiling, p.support.Prices = formula.Without(given.forbidden), uint64(given.beats), given.prices
	}
	options := maxsat.Options{Seed: seed, Pace: working, Guide: given.likely, OnLowerBound: p.postBound, OnModel: p.postModel}
	if s.Certifies() {
		p.support.Proof = veripb.New(s.certificate.Dir)
		options.Proof, options.OnProof = p.support.Proof, p.postProofSoFar
	}
	_, status, _ := maxsat.Run(ctx, formula, options) // it fails only by being stopped, with no bound
	if status == maxsat.Unsatisfiable && given.forbidden != nil {
		p.postBound(p.ceiling)
	}
	if s.Certifies() {
		s.certificate.Offer(p.support)
	}
	return status != maxsat.Stopped
}

func (p *poster) postBound(bound uint64) {
	p.support.Bound = int(min(bound, p.ceiling))
	p.board.Claim(board.Bound{Value: p.support.Bound, By: runners.BuiltinName})
}

func (p *poster) postModel(model []bool, cost uint64) {
	if x := p.board.Index; cost < uint64(len(p.board.BestEnds())) {
		p.board.OfferModel(x.Repair(compact.Ends(model, x.N)), runners.BuiltinName)
	}
}

// postProofSoFar lets a kill lose little.
func (p *poster) postProofSoFar(snapshot func() *veripb.Proof) {
	if p.certificate.WouldTake(p.support.Bound) {
		soFar := p.support
		soFar.Proof = snapshot()
		p.certificate.Offer(soFar)
	}
}
