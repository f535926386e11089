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

// Posting a bound is one call, which takes its evidence too. So a board with a certificate has no
// bound that the certificate will lack.

// uncertified is how a result names the source of the bound 0, when no certificate could be written.
const uncertified = "none"

// PostPrices posts the bound that prices prove.
func (b *Board) PostPrices(bound paths.Bound) stats.Gain {
	by := methodOf(bound.Prices)
	if b.Certifies() && b.mayCertify(Bound{Value: bound.Phrases(), By: by}) {
		b.certificate.Offer(supportOf(bound))
	}
	return b.raise(bound.Phrases(), by)
}

func supportOf(bound paths.Bound) certify.Support {
	return certify.Support{Bound: bound.Phrases(), By: methodOf(bound.Prices), Prices: bound.Prices}
}

// PostExhausted posts a bound below which every parsing has been tried. No certificate can show that,
// so a board that has one ignores it.
func (b *Board) PostExhausted(bound int) stats.Gain {
	if b.Certifies() {
		return stats.Gain{}
	}
	return b.raise(bound, ByBranching)
}

// NewProof returns one for the built-in solver to write, or nil if there is to be no certificate.
func (b *Board) NewProof() *veripb.Proof {
	if !b.Certifies() {
		return nil
	}
	return veripb.New(b.certificate.Dir)
}

// PostCores posts a bound of the built-in solver. It asks for the concluded proof only if the
// certificate needs that, and then closes it.
func (b *Board) PostCores(bound int, solver string, proof func() *veripb.Proof) stats.Gain {
	if b.Certifies() && b.certificate.WouldTake(bound) && b.mayCertify(Bound{Value: bound, By: solver}) {
		b.certificate.Offer(certify.Support{Bound: bound, By: solver, Proof: proof()})
	}
	return b.Claim(Bound{Value: bound, By: solver})
}

// mayCertify is false for a bound that a parsing refutes.
func (b *Board) mayCertify(bound Bound) bool {
	b.update(func() {
		if bound.Value > b.certified.Value {
			b.certified = bound
		}
	})
	return b.Err() == nil
}

func (b *Board) raise(bound int, by string) stats.Gain {
	return b.update(func() {
		if bound > b.proven.Value {
			b.proven = Bound{Value: bound, By: by}
		}
	})
}

// Certify keeps the evidence of all later bounds in a folder.
func (b *Board) Certify(folder *certify.Folder) {
	b.certificate = folder
	floor := paths.Bound{Cost: int64(b.Index.Floor()) * paths.Unit, Prices: paths.FloorPrices(b.Index)}
	b.fallback = supportOf(floor)
	b.PostPrices(floor)
}

// Certifies reports whether there is such a folder.
func (b *Board) Certifies() bool { return b.certificate != nil }

// LeaveCertificate makes sure that nothing more is written into the folder.
func (b *Board) LeaveCertificate() { b.certificate = nil }

// AdoptCertificate takes the bound of the certificate that the folder holds, and returns the prices
// to go on from, or nil if there are none. A proof in it is by the given solver.
func (b *Board) AdoptCertificate(ctx context.Context, solver string) (*check.Prices, error) {
	by := solver
	stored, err := b.certificate.Adopt(ctx, b.Text, func(c *check.Certificate) string {
		if !c.ByProof {
			by = methodOf(&c.Prices)
		}
		return by
	})
	if stored == nil {
		return nil, err
	}
	if !stored.ByProof {
		b.fallback = supportOf(paths.Bound{Cost: stored.Cost, Prices: &stored.Prices})
	}
	b.raise(int(stored.Bound), by)
	b.update(func() { b.initial = b.proven })
	if latest := b.certificate.Progress(ctx, b.Text); latest != nil {
		return latest, nil
	}
	return &stored.Prices, nil
}

// SavedStanding is the Standing. With a certificate it saves that first, and has the bound that it
// certifies; the error then tells why that is less than the board's.
func (b *Board) SavedStanding() (Standing, error) {
	if !b.Certifies() {
		return b.Standing(), nil
	}
	var saved certify.Saved
	var err error
	if b.Err() == nil {
		saved, err = b.certificate.Save()
	}
	standing := b.Standing()
	if standing.Contradicted {
		b.certificate.Retract(len(standing.Phrases), b.fallback)
		return standing, nil
	}
	if saved.Bound == len(standing.Phrases) {
		b.certificate.DropProgress()
	}
	if err != nil && (saved.Bound < standing.Lower.Value || saved.By == "") {
		err = fmt.Errorf("%w; the search has reached the lower bound %d, but the result has only the certified %d",
			err, standing.Lower.Value, saved.Bound)
	} else {
		err = nil
	}
	standing.Lower = Bound{Value: saved.Bound, By: cmp.Or(saved.By, uncertified), BySolver: saved.ByProof}
	return standing, err
}
