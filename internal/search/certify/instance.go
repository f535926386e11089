package certify

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/search/veripb"
	"github.com/lzend/lzend/wcnf"
)

// The command maxsat keeps the proof about any instance in a folder. What that holds at the start may be about another
// instance, and an outside checker could not tell. So it is set aside at once, since the run may end at any moment.

// A proof of up to this size is found again in a moment, so it may be replaced; see TrivialLength.
const trivialProofBytes = 32 << 10

// InstanceFolder is the folder of such a proof. It is locked until it is closed.
type InstanceFolder struct {
	dir     string
	earlier string // This folder holds what was set aside, if anything was.
	unlock  func()
	note    func(string)
}

// OpenForInstance locks a folder, and sets aside what it holds.
func OpenForInstance(dir string, note func(string)) (*InstanceFolder, error) {
	unlock, err := lock(dir, note)
	if err != nil {
		return nil, err
	}
	f := &InstanceFolder{dir: dir, unlock: unlock, note: note}
	if !holdsAny(dir, allNames) {
		return f, nil
	}
	if f.earlier, err = setAside(dir, certificateNames(dir)); err != nil {
		unlock()
		return nil, err
	}
	return f, nil
}

// Restore puts back what was set aside.
func (f *InstanceFolder) Restore() error {
	if f.earlier == "" {
		return nil
	}
	if err := move(certificateNames(f.earlier), f.earlier, f.dir); err != nil {
		return err
	}
	return f.dropEarlier()
}

func (f *InstanceFolder) dropEarlier() error {
	defer func() { f.earlier = "" }()
	return os.RemoveAll(f.earlier)
}

// Save writes a concluded proof that gives the answer's lower bound, unless the earlier one gives more.
func (f *InstanceFolder) Save(instance wcnf.Formula, proof *veripb.Proof, answer wcnf.Answer) error {
	isRival := f.earlier != "" && !Holds(f.earlier, check.CertificateFile)
	if isRival && answer.Claim != wcnf.Optimum && answer.Claim != wcnf.Unsatisfiable {
		earlier, err := f.checkEarlier(instance)
		if err == nil && (earlier.Unsatisfiable || earlier.Lower > uint64(answer.LowerBound)) {
			f.note(fmt.Sprintf("note: %s keeps its earlier proof about this instance, which shows more", f.dir))
			return f.Restore()
		}
	}
	if err := atomicfile.WriteSet(f.dir, proofFiles(f.dir, proof)...); err != nil {
		return err
	}
	if isRival && (f.earlierIsTrivial() || f.earlierIsOfSameInstance()) {
		return f.dropEarlier()
	}
	return nil
}

func (f *InstanceFolder) earlierIsTrivial() bool {
	info, err := os.Stat(filepath.Join(f.earlier, check.ProofFile))
	return err == nil && info.Size() <= trivialProofBytes
}

func (f *InstanceFolder) earlierIsOfSameInstance() bool {
	earlier, _, earlierErr := textfile.Checksum(filepath.Join(f.earlier, check.InstanceFile))
	latest, _, latestErr := textfile.Checksum(filepath.Join(f.dir, check.InstanceFile))
	return earlierErr == nil && latestErr == nil && earlier == latest
}

func (f *InstanceFolder) checkEarlier(instance wcnf.Formula) (check.Bounds, error) {
	reader, writer := io.Pipe()
	defer reader.Close()
	go func() {
		writer.CloseWithError(wcnf.Write(context.Background(), writer, instance, wcnf.Dialect2022, nil))
	}()
	return check.Instance(context.Background(), f.earlier, reader)
}

// Close unlocks the folder, and tells the user where the files are that were set aside.
func (f *InstanceFolder) Close() {
	if f.earlier != "" {
		f.note(fmt.Sprintf("note: what was in %s is now in %s", f.dir, f.earlier))
	}
	f.unlock()
}
