// Package check decides whether a certificate proves a lower bound. It shares nothing with the
// search that made the certificate. docs/certificates.md has the formats and the arguments.
//
//	read.go, words.go        the certificate's own file
//	occurrences.go,          where a part of the text occurs
//	blocks.go, split.go,
//	suffixes.go
//	prices.go, path.go,      a bound from prices
//	startcosts.go
//	cuts.go                  what follows from ranges by rounding
//	clauses.go, counts.go    that every small parsing satisfies an instance, of either kind
//	formula.go, proof.go,    that the instance has no cheaper model
//	inequality.go
package check

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/files/atomicfile"
)

// The files of a certificate's folder. Those of the proof are there only if it is not by prices.
const (
	CertificateFile = "certificate.txt"
	InstanceFile    = "proof.wcnf"
	OPBFile         = "proof.opb"
	ProofFile       = "proof.pbp"
)

// ProgressFile may be there too. It is a certificate of the bound 0, with the prices that a search had last.
const ProgressFile = "progress.txt"

// Problem is what a certificate is about.
type Problem struct {
	Variant, Symbols string
	Length           int32
	SHA256           string
}

// Text is a problem and its symbols: bytes, or else numbers from 0 that are equal for equal symbols.
type Text struct {
	Problem
	Bytes   []byte
	Numbers []int32
	Cores   int // that checking it may use; 0 for all
}

// explicit is the number of symbols that follow the copy in a phrase.
func (p Problem) explicit() int32 {
	if p.Variant == "kn" {
		return 1
	}
	return 0
}

// Folder returns the certificate in dir if it proves that no parsing of the text has fewer phrases
// than its Bound.
func Folder(ctx context.Context, dir string, text Text) (*Certificate, error) {
	return File(ctx, dir, CertificateFile, text)
}

// File is Folder for a certificate of another name.
func File(ctx context.Context, dir, name string, text Text) (*Certificate, error) {
	if text.Variant != "end" && text.Variant != "kn" {
		return nil, fmt.Errorf("the checker does not know the variant %.20q", text.Variant)
	}
	c, err := readCertificate(ctx, atomicfile.Current(dir, name), text.Problem)
	if err != nil {
		return nil, err
	}
	finder, err := newFinder(text)
	if err != nil {
		return nil, err
	}
	g, err := newGraph(ctx, c, finder) // whatever the basis, since a search will go on from its statements
	if err != nil {
		return nil, err
	}
	switch c.Basis {
	case ByPrices:
		err = c.checkPrices(ctx, g)
	case ByProof:
		err = c.checkCompactProof(ctx, dir, g, finder)
	case ByCounts:
		err = c.checkProof(ctx, dir, &countsChecker{finder: finder, bound: c.Bound, meanings: c.Meanings})
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

// affordable is the most that a parsing below the bound can cost.
func (c *Certificate) affordable() int64 { return int64(c.Bound-1) * Unit }

func (c *Certificate) checkPrices(ctx context.Context, g graph) error {
	costs, err := g.cheapestPaths(ctx)
	if err != nil {
		return err
	}
	c.Cost = costs.at(c.Length)
	if c.Cost <= c.affordable() {
		return fmt.Errorf("its prices give the bound %.3f, which does not prove %d", float64(c.Cost)/Unit, c.Bound)
	}
	return nil
}

func (c *Certificate) checkCompactProof(ctx context.Context, dir string, g graph, finder *finder) error {
	clauses := &clauseChecker{finder: finder, forced: map[int32]bool{c.Length: true}}
	proofErr := c.checkProof(ctx, dir, clauses)
	return cmp.Or(c.checkForbidden(ctx, g, clauses.forbidden), proofErr)
}

// checkProof holds each clause of the instance against the text, and then the proof against the instance.
func (c *Certificate) checkProof(ctx context.Context, dir string, clauses clauseJudge) error {
	var f *formula
	err := withFile(atomicfile.Current(dir, InstanceFile), func(r io.Reader) (err error) {
		f, err = readFormula(ctx, r, clauses)
		return err
	})
	if err != nil {
		return err
	}
	bounds, err := f.checkProof(ctx, dir)
	if err == nil && !bounds.Unsatisfiable && bounds.Lower < uint64(c.Bound) {
		err = fmt.Errorf("its proof gives the bound %d, not %d", bounds.Lower, c.Bound)
	}
	return err
}

// Bounds is what a proof shows about the cost of an instance's cheapest model.
type Bounds struct {
	Unsatisfiable bool
	Lower         uint64
	HasModel      bool
	Upper         uint64
}

// Instance returns what the proof in dir shows about a WCNF instance.
func Instance(ctx context.Context, dir string, instance io.Reader) (Bounds, error) {
	f, err := readFormula(ctx, instance, nil)
	if err != nil {
		return Bounds{}, fmt.Errorf("cannot read the instance: %w", err)
	}
	return f.checkProof(ctx, dir)
}
