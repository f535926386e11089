package certify

import (
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
)

// A search that resumes from prices first falls below their bound. If only better prices were saved, a series of short
// runs would start from the same ones for ever. So the latest prices are kept too, beside the certificate.

// saveProgress ignores a failure, which only costs a later run some time.
func (f *Folder) saveProgress(latest *check.Prices) {
	if latest == nil || latest == f.savedPrices || len(latest.Ranges) == 0 || f.saved == (Bound{}) {
		return
	}
	if Holds(f.Dir, check.ProgressFile) && check.Readable(f.Dir, check.ProgressFile) != nil {
		return // The file is the user's own.
	}
	f.savedPrices = latest
	_ = atomicfile.Write(filepath.Join(f.Dir, check.ProgressFile), func(w io.Writer) error {
		return writeCertificate(w, &check.Certificate{Problem: f.problem, Basis: check.ByPrices, Prices: *latest})
	})
}

// Progress returns the latest prices once they are checked, or nil.
func (f *Folder) Progress(ctx context.Context, text check.Text) *check.Prices {
	if !Holds(f.Dir, check.ProgressFile) {
		return nil
	}
	c, err := checkPromptly(ctx, f.Dir, check.ProgressFile, text)
	if err != nil {
		return nil
	}
	return &c.Prices
}

// DropProgress removes the latest prices. A file of their name that lzend did not write stays.
func (f *Folder) DropProgress() {
	if check.Readable(f.Dir, check.ProgressFile) == nil {
		_ = os.Remove(filepath.Join(f.Dir, check.ProgressFile))
	}
}
