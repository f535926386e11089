// Package certify keeps the best support for a text's lower bound, and saves it as a certificate.
// The package check reads it.
package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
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

func problem(text *parsing.Text, variant parsing.Variant) check.Problem {
	return check.Problem{Variant: string(variant), Symbols: string(text.Symbols()), Length: int32(text.Len()), SHA256: text.SHA256()}
}

// Prepare makes a folder, and refuses one in which a certificate would replace an input.
func Prepare(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot make the certificate's folder: %w", err)
	}
	for _, name := range append([]string{check.CertificateFile}, proofNames...) {
		if err := atomicfile.Check(filepath.Join(dir, name)); err != nil {
			return err
		}
	}
	return nil
}

// NewFolder is for a folder that has been prepared.
func NewFolder(dir string, text *parsing.Text, variant parsing.Variant) *Folder {
	return &Folder{Dir: dir, problem: problem(text, variant)}
}

// Adopt checks the certificate that the folder holds, which then stays until there is a better
// one. It returns nil if there is none. By names the method of its bound.
func (f *Folder) Adopt(ctx context.Context, text *parsing.Text, by func(*check.Certificate) string) (*check.Certificate, error) {
	if _, err := os.Stat(filepath.Join(f.Dir, check.CertificateFile)); errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	c, err := check.Folder(ctx, f.Dir, Text(text, parsing.Variant(f.problem.Variant)))
	if err != nil {
		return nil, fmt.Errorf("cannot resume from the certificate in %s: %w; remove it, or choose another folder", f.Dir, err)
	}
	f.saved = Saved{int(c.Bound), by(c), c.ByProof}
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
	case s.Bound > max(f.prices.Bound, f.proof.Bound):
		f.proof, s = s, f.proof
	}
	if s.Proof != nil {
		s.Proof.Close()
	}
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

// Close drops what has not been saved.
func (f *Folder) Close() {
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

func (f *Folder) write(s Support) error {
	var files []atomicfile.File
	if s.Proof != nil {
		files = proofFiles(f.Dir, s.Proof)
	}
	files = append(files, atomicfile.File{Path: filepath.Join(f.Dir, check.CertificateFile), Fill: func(w io.Writer) error {
		return writeCertificate(w, &check.Certificate{Problem: f.problem, Bound: int32(s.Bound), ByProof: s.Proof != nil, Prices: *s.Prices})
	}})
	if err := atomicfile.WriteAll(files...); err != nil {
		return err
	}
	if f.saved = (Saved{s.Bound, s.By, s.Proof != nil}); s.Proof == nil {
		for _, name := range proofNames {
			_ = os.Remove(filepath.Join(f.Dir, name)) // an earlier certificate's, if it is there
		}
	}
	return nil
}
