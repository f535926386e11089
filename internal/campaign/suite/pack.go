package suite

import (
	"cmp"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/program/proc"
)

const (
	packFolder = "lzend-benchmarks"
	pdfName    = "description.pdf"
)

// Pack writes the archive to submit, and returns its path. It has no times or owners, so the same
// suite gives the same bytes. If no PDF can be made, it says why and packs the LaTeX alone.
func (m *Manifest) Pack(ctx context.Context, dir string, note func(string)) (string, error) {
	if err := checkDescribed(dir); err != nil {
		return "", err
	}
	names := []string{ManifestName, descriptionName}
	if err := typeset(ctx, dir); ctx.Err() != nil {
		return "", ctx.Err()
	} else if err != nil {
		note(fmt.Sprintf("the archive has no PDF, which a submission needs: %v", err))
	} else {
		names = append(names, pdfName)
	}
	for _, instance := range m.Instances {
		names = append(names, instance.File)
		for _, name := range instance.certificateFiles(dir) {
			if !slices.Contains(names, name) { // encodings of one text share a certificate
				names = append(names, name)
			}
		}
	}
	archive := filepath.Join(dir, packFolder+".tar.gz")
	return archive, atomicfile.Write(archive, func(w io.Writer) error {
		compressed := gzip.NewWriter(w)
		for _, name := range names {
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if err := writeMember(compressed, path.Join(packFolder, name), data); err != nil {
				return err
			}
		}
		return errors.Join(endArchive(compressed), compressed.Close())
	})
}

var latexError = regexp.MustCompile(`(?m)^! .*`)

func typeset(ctx context.Context, dir string) error {
	pdflatex, err := exec.LookPath("pdflatex")
	if err != nil {
		return errors.New("pdflatex is not installed")
	}
	scratch, err := proc.NewScratch()
	if err != nil {
		return err
	}
	defer scratch.Close()
	source, err := os.ReadFile(filepath.Join(dir, descriptionName))
	if err := cmp.Or(err, os.WriteFile(filepath.Join(scratch.Dir, descriptionName), source, 0o600)); err != nil {
		return err
	}
	for range 2 { // the second pass resolves references
		command := exec.CommandContext(ctx, pdflatex, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape",
			`\pdftrailerid{}\input{`+descriptionName+"}")
		command.Dir = scratch.Dir
		command.Env = append(os.Environ(), "SOURCE_DATE_EPOCH=0")
		if log, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("pdflatex failed (it needs IEEEtran, on Debian in texlive-publishers): %s",
				latexError.Find(log))
		}
	}
	pdf, err := os.ReadFile(filepath.Join(scratch.Dir, pdfName))
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(dir, pdfName), pdf)
}
