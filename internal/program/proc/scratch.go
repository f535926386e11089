package proc

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
)

// Scratch is a temporary folder in which one command at a time may run. On Unix the folder and
// the command's processes go away even if this program is killed outright.
type Scratch struct {
	Dir   string // absolute, so that no path in it looks like a flag
	guard *guard
}

// NewScratch makes the folder. Close removes it.
func NewScratch() (*Scratch, error) {
	parent, err := filepath.Abs(os.TempDir())
	if err != nil {
		return nil, err
	}
	s := &Scratch{Dir: filepath.Join(parent, "lzend-"+rand.Text())}
	s.guard = startGuard(s.Dir, s.marker()) // first, so that there is no moment at which a kill would leave the folder
	if err := os.Mkdir(s.Dir, 0o700); err != nil {
		s.guard.dismiss()
		return nil, fmt.Errorf("cannot make a scratch folder (is TMPDIR right?): %w", err)
	}
	return s, nil
}

// Close removes the folder.
func (s *Scratch) Close() error {
	defer s.guard.dismiss()
	return os.RemoveAll(s.Dir)
}

func (s *Scratch) marker() string { return "LZEND_SCRATCH=" + s.Dir }
