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

// Certify makes the search post only bounds that the folder can certify.
func (s *Search) Certify(folder *certify.Folder) {
	s.certificate = folder
	s.certificate.Offer(certify.Support{Bound: s.board.Index.Floor(), By: board.ByFloor, Prices: lagrange.FloorPrices(s.board.Index)})
}

// Certifies reports whether the search writes a certificate.
func (s *Search) Certifies() bool { return s.certificate != nil }

// LeaveCertificate makes sure that nothing more is written into the folder.
func (s *Search) LeaveCertificate() { s.certificate = nil }

// ResumeCertificate takes the bound and the prices of the certificate in the folder, if it has one.
func (s *Search) ResumeCertificate(ctx context.Context) error {
	stored, err := s.certificate.Adopt(ctx, s.board.Text, provenBy)
	if stored == nil {
		return err
	}
	s.board.RaiseBound(int(stored.Bound), provenBy(stored))
	s.resumed = &stored.Prices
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
func (s *Search) Standing() (board.Standing, error) {
	if s.certificate == nil {
		return s.board.Standing(), nil
	}
	saved, err := s.certificate.Save()
	standing := s.board.Standing()
	if err != nil && (saved.Bound < standing.Lower.Value || saved.By == "") {
		err = fmt.Errorf("%w; the search has reached the lower bound %d, but the result has only the certified %d", err, standing.Lower.Value, saved.Bound)
	} else {
		err = nil
	}
	standing.Lower = board.Bound{Value: saved.Bound, By: cmp.Or(saved.By, uncertified), BySolver: saved.ByProof}
	return standing, err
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
	formula, err := s.compactFormula(ctx)
	if err == nil {
		s.attempt(ctx, formula, advice{}, s.Seed, func(int) bool { return ctx.Err() == nil && !s.content() })
	}
	return unlessStopped(ctx, err)
}
