// Package certify keeps the best support for a text's lower bound, and saves it as a certificate.
// The package check reads it.
package certify

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/folderlock"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/parsing"
)

// Support is a lower bound and what it rests on.
type Support struct {
	Bound  int
	By     string
	Prices *check.Prices // with a Proof, those that forbade ends; nil if none did
	Proof  *veripb.Proof // concluded; nil if the prices give the bound
}

// Saved is the bound that a folder certifies. The zero value stands for no certificate.
type Saved struct {
	Bound   int
	By      string
	ByProof bool
}

// Folder is safe for concurrent use.
type Folder struct {
	Dir     string
	problem check.Problem
	unlock  func()

	saving sync.Mutex
	saved  Saved

	mutex         sync.Mutex
	prices, proof Support // the best of each kind; the proof only until it is saved
	lost          error   // why a support was dropped
}

// Text describes a text to the checker.
func Text(text *parsing.Text, variant parsing.Variant) check.Text {
	described := check.Text{Problem: problem(text, variant)}
	if text.Symbols() == parsing.Bytes {
		described.Bytes = text.Slice(0, text.Len())
	} else {
		described.Numbers = text.Ranks()
	}
	return described
}

// Check hands the certificate in a folder to the checker.
func Check(ctx context.Context, dir string, text *parsing.Text, variant parsing.Variant) (*check.Certificate, error) {
	certificate, err := check.Folder(ctx, dir, Text(text, variant))
	if err != nil {
		return nil, fmt.Errorf("certificate %s: %w", dir, err)
	}
	return certificate, nil
}

func problem(text *parsing.Text, variant parsing.Variant) check.Problem {
	return check.Problem{Variant: string(variant), Symbols: string(text.Symbols()), Length: int32(text.Len()), SHA256: text.SHA256()}
}

// lock makes a folder, and tidies up after a run that was killed in it. It refuses one in which a
// certificate would replace an input.
func lock(dir string) (unlock func(), err error) {
	for _, name := range allNames {
		if err := atomicfile.Check(filepath.Join(dir, name)); err != nil {
			return nil, err
		}
	}
	if unlock, err = folderlock.Lock(dir); err != nil {
		return nil, fmt.Errorf("cannot use the certificate's folder %s: %w", dir, err)
	}
	atomicfile.Sweep(dir)
	if err := atomicfile.FinishSet(dir); err != nil {
		unlock()
		return nil, err
	}
	return unlock, nil
}

// Open locks a folder until it is closed.
func Open(dir string, text *parsing.Text, variant parsing.Variant) (*Folder, error) {
	unlock, err := lock(dir)
	if err != nil {
		return nil, err
	}
	return &Folder{Dir: dir, problem: problem(text, variant), unlock: unlock}, nil
}

// Holds reports whether a folder has a file of a certificate.
func Holds(dir, name string) bool {
	_, err := os.Stat(atomicfile.Current(dir, name))
	return err == nil
}

// Adopt checks the certificate that the folder holds, which then stays until there is a better
// one. It returns nil if there is none. By names the method of its bound.
func (f *Folder) Adopt(ctx context.Context, text *parsing.Text, by func(*check.Certificate) string) (*check.Certificate, error) {
	if !Holds(f.Dir, check.CertificateFile) {
		return nil, nil
	}
	c, err := check.Folder(ctx, f.Dir, Text(text, parsing.Variant(f.problem.Variant)))
	if err != nil {
		return nil, err
	}
	f.saved = (Saved{int(c.Bound), by(c), c.ByProof})
	if !c.ByProof {
		f.removeProof()
	}
	return c, nil
}

// Offer takes over a support, and closes its proof when that is no longer needed.
func (f *Folder) Offer(s Support) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	switch {
	case s.Proof == nil && (s.Bound > f.prices.Bound || f.prices.Prices == nil):
		f.prices = s
	case s.Proof == nil && s.Bound == f.prices.Bound:
		f.prices.Prices = s.Prices // they are better to resume from
	case s.Proof == nil:
	case s.Proof.Err() != nil:
		f.lost = streamingErr(f.Dir, s.Proof)
	case s.Bound > max(f.prices.Bound, f.proof.Bound), s.Bound == f.proof.Bound && f.proof.Proof != nil: // a later one may have a model
		f.proof, s = s, f.proof
	}
	if s.Proof != nil {
		s.Proof.Close()
	}
}

// WouldTake tells whether a proof of a bound is worth making.
func (f *Folder) WouldTake(bound int) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return bound > max(f.prices.Bound, f.proof.Bound)
}

// Save writes the best support, if that is better than what the folder has. It returns what the
// folder then certifies, and the latest failure to write.
func (f *Folder) Save() (Saved, error) {
	f.saving.Lock()
	defer f.saving.Unlock()
	f.mutex.Lock()
	prices, proof := f.prices, f.proof
	f.proof = Support{}
	f.mutex.Unlock()
	if proof.Proof != nil {
		defer proof.Proof.Close()
	}
	if proof.Bound > max(prices.Bound, f.saved.Bound) {
		proof.Prices = cmp.Or(proof.Prices, prices.Prices)
		f.try(proof)
	}
	if prices.Prices != nil && (prices.Bound > f.saved.Bound || f.saved.By == "") {
		f.try(prices)
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.saved, f.lost
}

// Close drops what has not been saved, and unlocks the folder.
func (f *Folder) Close() {
	defer f.unlock()
	if f.proof.Proof != nil {
		f.proof.Proof.Close()
	}
}

// try writes a support, and records a failure.
func (f *Folder) try(s Support) {
	err := f.write(s)
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.lost = cmp.Or(err, f.lost)
}

func (f *Folder) write(s Support) (err error) {
	certificate := atomicfile.File{Name: check.CertificateFile, Fill: func(w io.Writer) error {
		return writeCertificate(w, &check.Certificate{Problem: f.problem, Bound: int32(s.Bound), ByProof: s.Proof != nil, Prices: *s.Prices})
	}}
	if s.Proof != nil {
		err = atomicfile.WriteSet(f.Dir, append(proofFiles(f.Dir, s.Proof), certificate)...)
	} else if err = atomicfile.WriteSet(f.Dir, certificate); err == nil {
		f.removeProof()
	}
	if err == nil {
		f.saved = Saved{s.Bound, s.By, s.Proof != nil}
	}
	return err
}

// removeProof removes an earlier certificate's, if it is there.
func (f *Folder) removeProof() {
	for _, name := range proofNames {
		_ = os.Remove(filepath.Join(f.Dir, name))
	}
}
