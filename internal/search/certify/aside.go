package certify

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/folderlock"
)

// A run replaces only what it has improved on. Whatever else its folder holds moves into a new folder inside that one.

// TrivialLength is the length up to which a text is solved again in a moment. So what is stored about it may be
// replaced by what is known of another text, and a script that reuses one name leaves no pile of files.
const TrivialLength = 100

// Uses reports whether a certificate's folder needs a name for a file of its own.
func Uses(name string) bool {
	return slices.Contains(allNames, name) || name == check.ProgressFile || name == folderlock.Name
}

func holdsAny(dir string, names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return Holds(dir, name) })
}

// setAside moves those of the named files that exist into a new folder, and returns its path.
func setAside(dir string, names []string) (string, error) {
	aside := atomicfile.FreeName(dir, "earlier", "")
	if err := os.Mkdir(aside, 0o777); err != nil {
		return "", fmt.Errorf("cannot set aside what %s holds: %w", dir, err)
	}
	return aside, move(names, dir, aside)
}

func move(names []string, from, to string) error {
	for _, name := range names {
		err := os.Rename(filepath.Join(from, name), filepath.Join(to, name))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// certificateNames lists the files of a text's certificate. It leaves out a progress.txt that is the user's own.
func certificateNames(dir string) []string {
	if check.Readable(dir, check.ProgressFile) != nil {
		return allNames
	}
	return append(slices.Clone(allNames), check.ProgressFile)
}

// MakeRoom moves away a certificate that could not be adopted, and tells the user the reason.
func (f *Folder) MakeRoom(reason error) error {
	if stated, err := check.Stated(f.Dir); err == nil && stated.Length <= TrivialLength {
		f.note(fmt.Sprintf("note: the certificate in %s cannot be kept, and is replaced: %v", f.Dir, reason))
		if stated.Basis == check.ByPrices { // A proof beside it is then somebody else's.
			return f.setStrayProofAside()
		}
		return nil
	}
	aside, err := setAside(f.Dir, certificateNames(f.Dir))
	if err == nil {
		f.note(fmt.Sprintf("note: the certificate that was in %s is now in %s: %v", f.Dir, aside, reason))
	}
	return err
}

// setStrayProofAside moves away a proof that belongs to no certificate, such as one that maxsat wrote.
func (f *Folder) setStrayProofAside() error {
	if !holdsAny(f.Dir, proofNames) {
		return nil
	}
	aside, err := setAside(f.Dir, proofNames)
	if err == nil {
		f.note(fmt.Sprintf("note: the proof that was in %s is now in %s", f.Dir, aside))
	}
	return err
}
