// Package certify keeps the best support for a text's lower bound, and saves it as a certificate.
// The package check reads it.
package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/folderlock"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/parsing"
)

// Origin is who stands for a lower bound.
type Origin struct {
	By       string // a method or a solver, as results name it
	BySolver bool
}

// Support is a lower bound, who found it, and what it rests on.
type Support struct {
	Bound int
	Origin
	Basis    check.Basis
	Prices   *check.Prices   // if those are the basis
	Proof    *veripb.Proof   // concluded, if they are not
	Meanings []check.Meaning // of the variables of a proof on counts
}

func (s Support) close() {
	if s.Proof != nil {
		s.Proof.Close()
	}
}

// Saved is the bound that a folder certifies. The zero value stands for no certificate.
type Saved struct {
	Bound int
	Origin
	Basis check.Basis
}

// Folder is safe for concurrent use.
type Folder struct {
	Dir     string
	problem check.Problem
	unlock  func()
	note    func(string)

	saving      sync.Mutex
	saved       Saved
	savedPrices *check.Prices // the last that were written whole, into either file

	mutex sync.Mutex
	// The best support by prices, which any certificate takes along to be resumed from, and the best of any other
	// basis, until that is saved.
	priced, proven Support
	latest         *check.Prices
	lost           error // why a support was dropped
}

// lock makes a folder, and tidies up after a run that was killed in it. It refuses one in which a
// certificate would replace an input, or one of a later release.
func lock(dir string, note func(string)) (unlock func(), err error) {
	for _, name := range []string{check.CertificateFile, check.ProgressFile} {
		if err := check.Readable(dir, name); errors.Is(err, textfile.ErrLaterFormat) {
			return nil, fmt.Errorf("cannot use the certificate's folder %s: %w, or choose another folder", dir, err)
		}
	}
	for _, name := range allNames {
		if err := atomicfile.Check(filepath.Join(dir, name)); err != nil {
			return nil, err
		}
	}
	if unlock, err = folderlock.Lock(dir, note); err != nil {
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
func Open(dir string, text *parsing.Text, variant parsing.Variant, note func(string)) (*Folder, error) {
	unlock, err := lock(dir, note)
	if err != nil {
		return nil, err
	}
	return &Folder{Dir: dir, problem: problem(text, variant), unlock: unlock, note: note}, nil
}

// Holds reports whether a folder has a file of a certificate.
func Holds(dir, name string) bool {
	_, err := os.Stat(atomicfile.Current(dir, name))
	return err == nil
}

// Adopt checks the certificate that the folder holds, which then stays until there is a better
// one. It returns nil if there is none. Origin tells who stands for its bound.
func (f *Folder) Adopt(
	ctx context.Context, text check.Text, origin func(*check.Certificate) Origin,
) (*check.Certificate, error) {
	if !Holds(f.Dir, check.CertificateFile) {
		return nil, f.setStrayProofAside()
	}
	c, err := checkPromptly(ctx, f.Dir, check.CertificateFile, text)
	if err == nil && c.Basis == check.ByPrices {
		err = f.setStrayProofAside()
	}
	if err != nil {
		return nil, err
	}
	f.saved = Saved{int(c.Bound), origin(c), c.Basis}
	return c, nil
}

// Offer takes over a support, and closes its proof when that is no longer needed.
func (f *Folder) Offer(s Support) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	switch {
	case s.Basis == check.ByPrices:
		f.latest = s.Prices
		if s.Bound >= f.priced.Bound || f.priced.Prices == nil {
			f.priced = s
		}
	case s.Proof.Err() != nil:
		f.lost = streamingErr(f.Dir, s.Proof)
	// A later one may have a model.
	case s.Bound > max(f.priced.Bound, f.proven.Bound), s.Bound == f.proven.Bound && f.proven.Proof != nil:
		f.proven, s = s, f.proven
	}
	s.close()
}

// WouldTake tells whether a support is worth making. Prices always are, since a search can go on from the latest. And
// a later proof of the same bound may have a model.
func (f *Folder) WouldTake(bound int, basis check.Basis) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return basis == check.ByPrices || bound > f.priced.Bound && bound >= f.proven.Bound
}

// Save writes the best support, if that is better than what the folder has. It returns what the
// folder then certifies, and the latest failure to write.
func (f *Folder) Save() (Saved, error) {
	f.saving.Lock()
	defer f.saving.Unlock()
	f.mutex.Lock()
	prices := f.priced
	proof := f.proven
	latest := f.latest
	f.proven = Support{}
	f.mutex.Unlock()
	defer proof.close()
	if proof.Bound > max(prices.Bound, f.saved.Bound) {
		proof.Prices = prices.Prices // to resume from
		f.try(proof)
	}
	if prices.Prices != nil && (prices.Bound > f.saved.Bound || f.saved.Basis == "") {
		f.try(prices)
	}
	f.saveProgress(latest)
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.saved, f.lost
}

// Close drops what has not been saved, and unlocks the folder.
func (f *Folder) Close() {
	defer f.unlock()
	f.proven.close()
}

// Retract replaces the saved certificate if a parsing of some size refutes it.
func (f *Folder) Retract(size int, instead Support) {
	f.saving.Lock()
	defer f.saving.Unlock()
	if f.saved.Bound > size || f.saved.Basis == "" {
		_ = os.Remove(filepath.Join(f.Dir, check.CertificateFile)) // in case the other cannot be written
		f.try(instead)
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
	prices := *s.Prices
	prices.Phrases = nil // they are progress, and no part of a proof
	certificate := atomicfile.File{Name: check.CertificateFile, Fill: func(w io.Writer) error {
		return writeCertificate(w, &check.Certificate{
			Problem: f.problem, Bound: int32(s.Bound), Basis: s.Basis, Prices: prices, Meanings: s.Meanings,
		})
	}}
	if s.Proof != nil {
		err = atomicfile.WriteSet(f.Dir, append(proofFiles(f.Dir, s.Proof), certificate)...)
	} else if err = atomicfile.WriteSet(f.Dir, certificate); err == nil {
		f.removeProof()
	}
	if err == nil {
		f.saved = Saved{s.Bound, s.Origin, s.Basis}
		f.savedPrices = nil
		if len(s.Prices.Phrases) == 0 {
			f.savedPrices = s.Prices
		}
		f.DropProgress()
	}
	return err
}

// removeProof removes an earlier certificate's, if it is there.
func (f *Folder) removeProof() {
	for _, name := range proofNames {
		_ = os.Remove(filepath.Join(f.Dir, name))
	}
}
