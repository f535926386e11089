package certify

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

// A folder for the proof about any instance. What it holds at the start may be about another one, and
// an outside checker could not tell. So that is set aside at once, wherever the run may end.

const earlierFolder = "earlier"

// InstanceFolder is locked until it is closed.
type InstanceFolder struct {
	dir, earlier string
	unlock       func()
	note         func(string)
}

// OpenForInstance sets aside what the folder holds.
func OpenForInstance(dir string, note func(string)) (*InstanceFolder, error) {
	unlock, err := lock(dir, note)
	if err != nil {
		return nil, err
	}
	f := &InstanceFolder{dir, filepath.Join(dir, earlierFolder), unlock, note}
	if !holdsAny(dir) {
		return f, nil
	}
	f.dropEarlier()
	if err := errors.Join(os.MkdirAll(f.earlier, 0o777), moveAll(dir, f.earlier)); err != nil {
		unlock()
		return nil, fmt.Errorf("cannot set the proof in %s aside: %w", dir, err)
	}
	return f, nil
}

func holdsAny(dir string) bool {
	return slices.ContainsFunc(allNames, func(name string) bool { return Holds(dir, name) })
}

func moveAll(from, to string) error {
	for _, name := range allNames {
		if err := os.Rename(filepath.Join(from, name), filepath.Join(to, name)); err != nil &&
			!errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

func (f *InstanceFolder) dropEarlier() {
	for _, name := range allNames {
		_ = os.Remove(filepath.Join(f.earlier, name)) // if it is there
	}
	_ = os.Remove(f.earlier) // unless it holds the user's own files
}

// Restore puts back what was set aside.
func (f *InstanceFolder) Restore() error {
	if err := moveAll(f.earlier, f.dir); err != nil {
		return err
	}
	f.dropEarlier()
	return nil
}

// Save writes a concluded proof that gives the answer's lower bound, unless the earlier one gives more.
func (f *InstanceFolder) Save(instance wcnf.Formula, proof *veripb.Proof, answer wcnf.Answer) error {
	if answer.Claim != wcnf.Optimum && answer.Claim != wcnf.Unsatisfiable && holdsAny(f.earlier) {
		if earlier, err := f.checkEarlier(instance); err == nil &&
			(earlier.Unsatisfiable || earlier.Lower > uint64(answer.LowerBound)) {
			f.note(fmt.Sprintf("note: %s keeps its earlier proof about this instance, which shows more", f.dir))
			return f.Restore()
		}
	}
	if err := atomicfile.WriteSet(f.dir, proofFiles(f.dir, proof)...); err != nil {
		return err
	}
	f.dropEarlier()
	return nil
}

func (f *InstanceFolder) checkEarlier(instance wcnf.Formula) (check.Bounds, error) {
	reader, writer := io.Pipe()
	defer reader.Close()
	go func() {
		writer.CloseWithError(wcnf.Write(context.Background(), writer, instance, wcnf.Dialect2022, nil))
	}()
	return check.Instance(context.Background(), f.earlier, reader)
}

// Close says where a proof is that has stayed aside.
func (f *InstanceFolder) Close() {
	if holdsAny(f.earlier) {
		f.note(fmt.Sprintf("note: this run has no proof; the one that was in %s is now in %s", f.dir, f.earlier))
	}
	f.unlock()
}
