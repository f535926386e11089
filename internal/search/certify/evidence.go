package certify

import (
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/veripb"
)

// The names that results give to lzend's own lower bounds.
const (
	ByFloor      = "lz77"
	ByLagrangian = "lagrangian"
	ByCuts       = "cuts"
	ByCounts     = "counts"
)

// Bound is a lower bound and its origin.
type Bound struct {
	Value    int
	By       string // the method or solver, as results name it
	BySolver bool
}

// Evidence is what a lower bound rests on. A new kind needs a check.Basis, its fields here, and a case in Bound.
type Evidence struct {
	Value    int
	Basis    check.Basis
	Prices   *check.Prices   // Beside a proof, these are only for resuming.
	Proof    *veripb.Proof   // It must be concluded.
	Meanings []check.Meaning // They say what the variables of a proof on counts stand for.
}

// Bound names the origin by the evidence, so a bound keeps its name when it is read from a certificate.
func (e Evidence) Bound() Bound {
	switch {
	case e.Basis == check.ByProof:
		return Bound{Value: e.Value, By: maxsat.Name, BySolver: true}
	case e.Basis == check.ByCounts:
		return Bound{Value: e.Value, By: ByCounts}
	case len(e.Prices.Cuts) > 0:
		return Bound{Value: e.Value, By: ByCuts}
	case len(e.Prices.Ranges) > 0:
		return Bound{Value: e.Value, By: ByLagrangian}
	}
	return Bound{Value: e.Value, By: ByFloor}
}

// Priced returns the evidence for a bound that prices prove.
func Priced(bound int, prices *check.Prices) Evidence {
	return Evidence{Value: bound, Basis: check.ByPrices, Prices: prices}
}
