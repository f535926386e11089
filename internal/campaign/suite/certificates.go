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
)

// CertificatesFolder is where a suite keeps them.
const CertificatesFolder = "certificates"

const (
	textName   = "text"
	resultName = "result.json"
	// A proof may be harder to find than the optimum was, so it gets so many times the effort.
	certifyingEffort = 10
)

// certificateFiles are those that an instance's certificate may have, relative to the suite.
func (i *Instance) certificateFiles(dir string) (names []string) {
	for _, name := range []string{textName, resultName, check.CertificateFile, check.InstanceFile, check.OPBFile, check.ProofFile} {
		name = path.Join(i.Certificate, name)
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil && i.Certificate != "" {
			names = append(names, name)
		}
	}
	return names
}

// storeCertificate stores a text with an optimal parsing and a checked certificate, and returns
// their folder within dir. It returns "" if the effort was not enough.
func storeCertificate(ctx context.Context, solved *board.Board, dir, name string, effort int) (string, error) {
	b, err := board.New(ctx, solved.Text, solved.Variant, index.Options{})
	within := path.Join(CertificatesFolder, name)
	folder, plan := filepath.Join(dir, within), portfolio.WithEffort(certifyingEffort*effort)
	if err := cmp.Or(err, certify.Prepare(folder)); err != nil {
		return "", err
	}
	defer os.Remove(folder) // if it stays empty
	b.Offer(solved.BestEnds(), board.ByResuming)
	plan.Certify(b, folder)
	defer plan.Certificate.Close()
	if standing, err := plan.Spend(ctx, b); err != nil || !standing.Optimal() {
		return "", err
	}
	standing, err := plan.Standing(b)
	if err != nil {
		return "", err
	}
	// Resuming checks the certificate, and ends at once.
	result, err := lzend.Solve(ctx, b.Text, lzend.Options{Variant: b.Variant, Start: standing.Phrases, Certificate: folder, Jobs: 1})
	if err != nil {
		return "", err
	}
	return within, cmp.Or(
		atomicfile.WriteBytes(filepath.Join(folder, textName), b.Text.Slice(0, b.Text.Len())),
		atomicfile.Write(filepath.Join(folder, resultName), func(w io.Writer) error { return json.NewEncoder(w).Encode(result) }))
}
