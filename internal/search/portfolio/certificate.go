package portfolio

import (
	"cmp"
	"context"
	"fmt"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/lagrange"
	"github.com/lzend/lzend/runners"
)

// uncertified is how a result names the source of the bound 0, when no certificate could be written.
const uncertified = "none"

// Certify makes the plan post only bounds that the folder can certify.
func (p *Plan) Certify(b *board.Board, folder *certify.Folder) {
	p.Certificate = folder
	p.Certificate.Offer(certify.Support{Bound: b.Index.Floor(), By: board.ByFloor, Prices: lagrange.FloorPrices(b.Index)})
}

// ResumeCertificate takes the bound and the prices of the certificate in the folder, if it has one.
func (p *Plan) ResumeCertificate(ctx context.Context, b *board.Board) error {
	stored, err := p.Certificate.Adopt(ctx, b.Text, provenBy)
	if stored == nil {
		return err
	}
	b.Prove(int(stored.Bound), provenBy(stored))
	p.Resumed = &stored.Prices
	return nil
}

func provenBy(c *check.Certificate) string {
	switch {
	case c.ByProof:
		return runners.BuiltinName
	case len(c.Ranges) == 0:
		return board.ByFloor
	}
	return board.ByLagrangian
}

// Standing is the board's. With a certificate it saves that first, and has the bound that it
// certifies; the error then tells why that is less than the board's.
func (p *Plan) Standing(b *board.Board) (board.Standing, error) {
	if p.Certificate == nil {
		return b.Standing(), nil
	}
	saved, err := p.Certificate.Save()
	standing := b.Standing()
	if err != nil && (saved.Bound < standing.Lower.Value || saved.By == "") {
		err = fmt.Errorf("%w; the search has reached the lower bound %d, but the result has only the certified %d", err, standing.Lower.Value, saved.Bound)
	} else {
		err = nil
	}
	standing.Lower = board.Bound{Value: saved.Bound, By: cmp.Or(saved.By, uncertified), BySolver: saved.ByProof}
	return standing, err
}

// RunCertifiedSolver runs the built-in solver alone, with a proof.
func (p *Plan) RunCertifiedSolver(ctx context.Context, b *board.Board) error {
	if p.contentWith(b.Standing()) {
		return nil
	}
	if err := p.keepInstance(ctx, b, runners.BuiltinName); err != nil {
		return err
	}
	b.Watch(p.report)
	ctx, release := p.withinMemory(ctx)
	defer release()
	formula, err := p.relax(ctx, b)
	if err == nil {
		f := &portfolio{Plan: p, board: b}
		f.attempt(ctx, formula, nil, p.Seed, func(int) bool { return ctx.Err() == nil && !p.contentWith(b.Standing()) })
	}
	return unlessStopped(ctx, err)
}
