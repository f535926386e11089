// Package certify keeps the best evidence for a text's lower bound, and saves it as a certificate.
// The package check reads it.
package certify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/folderlock"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

// Folder keeps the best evidence that it is offered, and saves it as a certificate. It is safe for concurrent use.
type Folder struct {
	Dir     string
	problem check.Problem
	unlock  func()
	note    func(string)

	saving      sync.Mutex
	saved       Bound         // It is the zero Bound while there is no certificate.
	savedPrices *check.Prices // These were the last to be written whole, into either file.

	mutex  sync.Mutex
	best   map[check.Basis]Evidence // A proof leaves it when it is saved.
	latest *check.Prices
	lost   error // It tells why some evidence could not be written.
}

// lock makes and locks a folder, and tidies up after a run that was killed in it. It refuses a folder in which a
// certificate would replace an input, or a certificate of a later release.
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
	best := map[check.Basis]Evidence{check.ByPrices: Priced(0, &check.Prices{})}
	return &Folder{Dir: dir, problem: problem(text, variant), unlock: unlock, note: note, best: best}, nil
}

// Holds reports whether a folder has a file of a certificate.
func Holds(dir, name string) bool {
	_, err := os.Stat(atomicfile.Current(dir, name))
	return err == nil
}

// Adopt checks the certificate that the folder holds, which then stays until there is a better one. It returns nil if
// there is none.
func (f *Folder) Adopt(ctx context.Context, text check.Text) (*check.Certificate, error) {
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
	f.saved = BoundOf(c)
	return c, nil
}

// BoundOf returns the bound that a checked certificate proves.
func BoundOf(c *check.Certificate) Bound {
	return Evidence{Value: int(c.Bound), Basis: c.Basis, Prices: &c.Prices}.Bound()
}

// Offer takes evidence over, and closes its proof once that is no longer needed. Of two for the same bound it keeps the
// later, since that proof may have a model.
func (f *Folder) Offer(offered Evidence) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.latest = cmp.Or(offered.Prices, f.latest)
	switch {
	case offered.Proof != nil && offered.Proof.Err() != nil:
		f.lost = streamingErr(f.Dir, offered.Proof)
	case offered.Value >= f.best[offered.Basis].Value:
		f.best[offered.Basis], offered = offered, f.best[offered.Basis]
	}
	offered.Proof.Close()
}

// Save writes the best evidence that can be written, if that is better than what the folder has. It returns the bound
// that the folder then certifies, and the latest failure to write.
func (f *Folder) Save() (Bound, error) {
	f.saving.Lock()
	defer f.saving.Unlock()
	candidates, latest := f.takeBest()
	for _, candidate := range candidates {
		if candidate.Value > f.saved.Value || f.saved == (Bound{}) {
			f.try(candidate)
		}
		candidate.Proof.Close()
	}
	f.saveProgress(latest)
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.saved, f.lost
}

// takeBest lists the highest bounds first. At the same bound prices come first, since they are quickest to check. Each
// proof gets the best prices too, so that a search can resume from its certificate.
func (f *Folder) takeBest() (candidates []Evidence, latest *check.Prices) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	priced := f.best[check.ByPrices]
	candidates = []Evidence{priced}
	for _, basis := range slices.Sorted(maps.Keys(f.best)) {
		if proven := f.best[basis]; basis != check.ByPrices {
			proven.Prices = priced.Prices
			candidates = append(candidates, proven)
		}
	}
	slices.SortStableFunc(candidates, func(a, b Evidence) int { return cmp.Compare(b.Value, a.Value) })
	f.best = map[check.Basis]Evidence{check.ByPrices: priced}
	return candidates, f.latest
}

// Close drops what has not been saved, and unlocks the folder.
func (f *Folder) Close() {
	defer f.unlock()
	for _, unsaved := range f.best {
		unsaved.Proof.Close()
	}
}

// Retract replaces the saved certificate if a parsing of the given size refutes it.
func (f *Folder) Retract(size int, instead Evidence) {
	f.saving.Lock()
	defer f.saving.Unlock()
	if f.saved.Value > size || f.saved == (Bound{}) {
		_ = os.Remove(filepath.Join(f.Dir, check.CertificateFile)) // The other one may fail to be written.
		f.try(instead)
	}
}

// try writes a certificate, and records a failure.
func (f *Folder) try(e Evidence) {
	err := f.write(e)
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.lost = cmp.Or(err, f.lost)
}

func (f *Folder) write(e Evidence) (err error) {
	prices := *e.Prices
	prices.Phrases = nil // They belong in the file of progress, and prove nothing.
	certificate := atomicfile.File{Name: check.CertificateFile, Fill: func(w io.Writer) error {
		return writeCertificate(w, &check.Certificate{
			Problem: f.problem, Bound: int32(e.Value), Basis: e.Basis, Prices: prices, Meanings: e.Meanings,
		})
	}}
	if e.Proof != nil {
		err = atomicfile.WriteSet(f.Dir, append(proofFiles(f.Dir, e.Proof), certificate)...)
	} else if err = atomicfile.WriteSet(f.Dir, certificate); err == nil {
		f.removeProof()
	}
	if err == nil {
		f.saved = e.Bound()
		f.savedPrices = nil
		if len(e.Prices.Phrases) == 0 {
			f.savedPrices = e.Prices
		}
		f.DropProgress()
	}
	return err
}

// removeProof removes the proof of an earlier certificate, if there is one.
func (f *Folder) removeProof() {
	for _, name := range proofNames {
		_ = os.Remove(filepath.Join(f.Dir, name))
	}
}
