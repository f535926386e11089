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

// Support is a lower bound and what it rests on.
type Support struct {
	Bound  int
	By     string
	Prices *check.Prices // nil with a Proof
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

	saving      sync.Mutex
	saved       Saved
	savedPrices *check.Prices // the last that were written, into either file

	mutex         sync.Mutex
	prices, proof Support // the best of each kind; the proof only until it is saved
	latest        *check.Prices
	lost          error // why a support was dropped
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
	return &Folder{Dir: dir, problem: problem(text, variant), unlock: unlock}, nil
}

// Holds reports whether a folder has a file of a certificate.
func Holds(dir, name string) bool {
	_, err := os.Stat(atomicfile.Current(dir, name))
	return err == nil
}

// Adopt checks the certificate that the folder holds, which then stays until there is a better
// one. It returns nil if there is none. By names the method of its bound.
func (f *Folder) Adopt(
	ctx context.Context, text *parsing.Text, by func(*check.Certificate) string,
) (*check.Certificate, error) {
	if !Holds(f.Dir, check.CertificateFile) {
		return nil, nil
	}
	c, err := checkPromptly(ctx, f.Dir, check.CertificateFile, Text(text, parsing.Variant(f.problem.Variant)))
	if err != nil {
		return nil, err
	}
	f.saved = Saved{int(c.Bound), by(c), c.ByProof}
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
	case s.Proof == nil:
		f.latest = s.Prices
		if s.Bound >= f.prices.Bound || f.prices.Prices == nil {
			f.prices = s
		}
	case s.Proof.Err() != nil:
		f.lost = streamingErr(f.Dir, s.Proof)
	// A later one may have a model.
	case s.Bound > max(f.prices.Bound, f.proof.Bound), s.Bound == f.proof.Bound && f.proof.Proof != nil:
		f.proof, s = s, f.proof
	}
	if s.Proof != nil {
		s.Proof.Close()
	}
}

// WouldTake tells whether a proof of a bound is worth making. A later one of the same bound may have a model.
func (f *Folder) WouldTake(bound int) bool {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return bound > f.prices.Bound && bound >= f.proof.Bound
}

// Save writes the best support, if that is better than what the folder has. It returns what the
// folder then certifies, and the latest failure to write.
func (f *Folder) Save() (Saved, error) {
	f.saving.Lock()
	defer f.saving.Unlock()
	f.mutex.Lock()
	prices := f.prices
	proof := f.proof
	latest := f.latest
	f.proof = Support{}
	f.mutex.Unlock()
	if proof.Proof != nil {
		defer proof.Proof.Close()
	}
	if proof.Bound > max(prices.Bound, f.saved.Bound) {
		proof.Prices = prices.Prices // to resume from
		f.try(proof)
	}
	if prices.Prices != nil && (prices.Bound > f.saved.Bound || f.saved.By == "") {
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
	if f.proof.Proof != nil {
		f.proof.Proof.Close()
	}
}

// Retract replaces the saved certificate if a parsing of some size refutes it.
func (f *Folder) Retract(size int, instead Support) {
	f.saving.Lock()
	defer f.saving.Unlock()
	if f.saved.Bound > size || f.saved.By == "" {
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
	certificate := atomicfile.File{Name: check.CertificateFile, Fill: func(w io.Writer) error {
		return writeCertificate(w,
			&check.Certificate{Problem: f.problem, Bound: int32(s.Bound), ByProof: s.Proof != nil, Prices: *s.Prices})
	}}
	if s.Proof != nil {
		err = atomicfile.WriteSet(f.Dir, append(proofFiles(f.Dir, s.Proof), certificate)...)
	} else if err = atomicfile.WriteSet(f.Dir, certificate); err == nil {
		f.removeProof()
	}
	if err == nil {
		f.saved = Saved{s.Bound, s.By, s.Proof != nil}
		f.savedPrices = s.Prices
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
