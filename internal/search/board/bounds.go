package board

import (
	"cmp"
	"context"
	"fmt"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/stats"
	"github.com/lzend/lzend/internal/search/veripb"
)

// A bound is posted together with its evidence, so a board with a certificate has no bound that the certificate will
// lack.

// uncertified is how a result names the source of the bound 0, when no certificate could be written.
const uncertified = "none"

// Post posts the bound that some evidence proves. The board takes the proof over, if there is one.
func (b *Board) Post(evidence certify.Evidence) stats.Gain {
	bound := evidence.Bound()
	if b.Certifies() && b.mayCertify(bound) {
		b.certificate.Offer(evidence)
	} else {
		evidence.Proof.Close()
	}
	if bound.BySolver {
		return b.Claim(bound.Value, bound.By, false)
	}
	return b.raise(bound)
}

// PostExhausted posts a bound below which every parsing has been tried. No certificate can show that,
// so a board that has one ignores it.
func (b *Board) PostExhausted(bound int) stats.Gain {
	if b.Certifies() {
		return stats.Gain{}
	}
	return b.raise(Bound{Value: bound, By: ByBranching})
}

// NewProof returns an empty proof for a method to write, or nil if there is to be no certificate.
func (b *Board) NewProof() *veripb.Proof {
	if !b.Certifies() {
		return nil
	}
	return veripb.New(b.certificate.Dir)
}

// mayCertify holds a bound against the best parsing, and returns false if lzend has contradicted itself.
func (b *Board) mayCertify(bound Bound) bool {
	b.update(func() {
		if bound.Value > b.certified.Value {
			b.certified = bound
		}
	})
	return b.Err() == nil
}

func (b *Board) raise(bound Bound) stats.Gain {
	return b.update(func() {
		if bound.Value > b.proven.Value {
			b.proven = bound
		}
	})
}

// Certify keeps the evidence of all later bounds in a folder.
func (b *Board) Certify(folder *certify.Folder) {
	b.certificate = folder
	b.fallback = certify.Priced(b.Index.Floor(), paths.FloorPrices(b.Index))
	b.Post(b.fallback)
}

// Certifies reports whether the board keeps a certificate.
func (b *Board) Certifies() bool { return b.certificate != nil }

// LeaveCertificate makes sure that nothing more is written into the folder.
func (b *Board) LeaveCertificate() { b.certificate = nil }

// AdoptCertificate takes the bound of the certificate that the folder holds, and returns the prices
// to go on from, or nil if there are none.
func (b *Board) AdoptCertificate(ctx context.Context, cores int) (*check.Prices, error) {
	text := certify.Text(b.Text, b.Variant)
	text.Cores = cores
	stored, err := b.certificate.Adopt(ctx, text)
	if stored == nil {
		return nil, err
	}
	if stored.Basis == check.ByPrices {
		b.fallback = certify.Priced(paths.Cost(stored.Cost).Phrases(), &stored.Prices)
	}
	b.raise(certify.BoundOf(stored))
	b.update(func() { b.initial = b.proven })
	if latest := b.certificate.Progress(ctx, text); latest != nil {
		return latest, nil
	}
	return &stored.Prices, nil
}

// SavedStanding returns the Standing. With a certificate it saves that first, and returns only the bound that is
// certified. If that is lower than the board's, the error tells why.
func (b *Board) SavedStanding() (Standing, error) {
	if !b.Certifies() {
		return b.Standing(), nil
	}
	var saved Bound
	var err error
	if b.Err() == nil {
		saved, err = b.certificate.Save()
	}
	standing := b.Standing()
	if standing.Contradicted {
		b.certificate.Retract(len(standing.Phrases), b.fallback)
		return standing, nil
	}
	if saved.Value == len(standing.Phrases) {
		b.certificate.DropProgress()
	}
	if err != nil && (saved.Value < standing.Lower.Value || saved == Bound{}) {
		err = fmt.Errorf("%w; the search has reached the lower bound %d, but the result has only the certified %d",
			err, standing.Lower.Value, saved.Value)
	} else {
		err = nil
	}
	standing.Lower = cmp.Or(saved, Bound{By: uncertified})
	return standing, err
}
