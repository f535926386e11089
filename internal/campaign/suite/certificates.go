package suite

import (
	"cmp"
	"context"
	"encoding/json"
	"io"
	"os"
	"path"
	"path/filepath"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
)

// CertificatesFolder is where a suite keeps its certificates.
const CertificatesFolder = "certificates"

const (
	textName   = "text"
	resultName = "result.json"
	// A proof may be harder to find than the optimum was, so it gets so many times the effort.
	certifyingEffort = 10
)

// certificateFiles lists the files that an instance's certificate may have, relative to the suite.
func (i *Instance) certificateFiles(dir string) (names []string) {
	for _, name := range []string{textName, resultName, check.CertificateFile, check.InstanceFile, check.OPBFile,
		check.ProofFile} {
		name = path.Join(i.Certificate, name)
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil && i.Certificate != "" {
			names = append(names, name)
		}
	}
	return names
}

// storeCertificate stores a text with an optimal parsing and a checked certificate, and returns
// their folder within dir. It returns "" if the effort was not enough.
func storeCertificate(
	ctx context.Context, solved *board.Board, dir, name string, effort int, note func(string),
) (string, error) {
	within := path.Join(CertificatesFolder, name)
	folder := filepath.Join(dir, within)
	defer os.Remove(folder) // if it stays empty
	optimal, err := proveInto(ctx, solved, folder, certifyingEffort*effort, note)
	if optimal == nil {
		return "", err
	}
	// Resuming checks the certificate, and ends at once.
	result, err := lzend.Solve(ctx, solved.Text,
		lzend.Options{Variant: solved.Variant, Start: optimal, Certificate: folder, Jobs: 1})
	if err != nil {
		return "", err
	}
	return within, cmp.Or(
		atomicfile.WriteBytes(filepath.Join(folder, textName), solved.Text.Slice(0, solved.Text.Len())),
		atomicfile.Write(filepath.Join(folder, resultName), func(w io.Writer) error {
			return json.NewEncoder(w).Encode(result)
		}))
}

// proveInto returns the parsing whose size it has certified, or nil.
func proveInto(
	ctx context.Context, solved *board.Board, dir string, effort int, note func(string),
) (parsing.Parsing, error) {
	b, err := board.New(ctx, solved.Text, solved.Variant, index.Options{})
	if err != nil {
		return nil, err
	}
	folder, err := certify.Open(dir, b.Text, b.Variant, note)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	search := solving.WithEffort(effort).On(b)
	b.Offer(solved.BestEnds(), board.ByResuming)
	b.Certify(folder)
	if standing, err := portfolio.Spend(ctx, search); err != nil || !standing.Optimal() {
		return nil, err
	}
	standing, err := b.SavedStanding()
	if err != nil {
		return nil, err
	}
	return standing.Phrases, nil
}
