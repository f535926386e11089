// Package resultfile saves results in a file without losing a better one that is there. A stored
// parsing is verified, and can be carried over. A stored bound cannot be checked, so it is only ever
// left where it stands.
package resultfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/outfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/parsing"
)

// File saves the results of one search. It is not safe for concurrent use.
type File struct {
	path string
	text *parsing.Text
	note func(string)
	// earlier is what the file had about the same text and variant, or nil.
	earlier  *lzend.Result
	foreign  bool // it has a result of another problem, which must be set aside before it is replaced
	replaced bool
	remark   string // on the latest result
}

// Open refuses, before the work, a file that could not be saved.
func Open(path string, text *parsing.Text, variant parsing.Variant, note func(string)) (*File, error) {
	if err := atomicfile.Probe(path); err != nil {
		return nil, err
	}
	return Read(path, text, variant, note)
}

// Read is Open for a file that is of use even if it cannot be written.
func Read(path string, text *parsing.Text, variant parsing.Variant, note func(string)) (*File, error) {
	atomicfile.SweepBeside(path)
	stored, err := read(path)
	switch {
	case errors.Is(err, textfile.ErrLaterFormat):
		return nil, fmt.Errorf("cannot replace %s: %w, or choose another name", path, err)
	case err != nil:
		return nil, fmt.Errorf("cannot replace %s, which holds no result (%w); remove it, or choose another name",
			path, err)
	}
	f := &File{path: path, text: text, note: note}
	if stored != nil {
		f.consider(stored, text, variant)
	}
	return f, nil
}

// consider decides what becomes of the stored result.
func (f *File) consider(stored *lzend.Result, text *parsing.Text, variant parsing.Variant) {
	isOfOther := stored.Variant != variant || stored.Matches(text) != nil ||
		cmp.Or(stored.Symbols, text.Symbols()) != text.Symbols()
	switch {
	case isOfOther && stored.Length > certify.TrivialLength:
		f.foreign = true
	case isOfOther:
		f.note(fmt.Sprintf("note: %s holds a result of another text or variant, which will be replaced", f.path))
	case stored.Size != len(stored.Phrases) || stored.LowerBound > stored.Size ||
		parsing.Verify(text, variant, stored.Phrases) != nil:
		f.note(fmt.Sprintf("note: %s holds a result that is not valid, which will be replaced", f.path))
	default:
		f.earlier = stored
	}
}

// read returns nil where there is nothing to lose.
func read(path string) (*lzend.Result, error) {
	if atomicfile.HoldsNothing(path) {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return lzend.ReadResult(file)
}

// Parsing returns the verified parsing that the file had, or nil.
func (f *File) Parsing() parsing.Parsing {
	if f.earlier == nil {
		return nil
	}
	return f.earlier.Phrases
}

// Has reports whether the file had both bounds of a result, and as many optima.
func (f *File) Has(result *lzend.Result) bool {
	return f.earlier != nil && f.earlier.Size <= result.Size && f.earlier.LowerBound == result.LowerBound &&
		len(f.earlier.Optima) >= len(result.Optima)
}

// Save writes a result, unless the file has a better one. It may be called again with a result that is no worse.
func (f *File) Save(result *lzend.Result) error {
	earlier := f.earlier
	f.remark = ""
	if f.foreign {
		if err := f.setAside("earlier", "held a result of another text or variant"); err != nil {
			return err
		}
		f.foreign = false
	}
	if earlier == nil {
		return write(f.path, result)
	}
	higherBound := earlier.LowerBound > result.LowerBound && earlier.LowerBound <= result.Size // or it is refuted
	// This keeps a list of optima too.
	if higherBound && !f.replaced {
		// A verdict must be this run's, and rest on this run's bound.
		if earlier.Size <= result.Size && result.AtMost == nil {
			f.remark = fmt.Sprintf("note: %s is left as it was, since its %d..%d is better than this run's", f.path,
				earlier.LowerBound, earlier.Size)
			return nil
		}
		reason := fmt.Sprintf("cannot keep its lower bound %d, which this run has not proven", earlier.LowerBound)
		if err := f.setAside(fmt.Sprint("bound-", earlier.LowerBound), reason); err != nil {
			return err
		}
	}
	if hasFullerList(earlier, result) && !higherBound && !f.replaced {
		if result.AtMost == nil {
			f.remark = fmt.Sprintf("note: %s is left as it was, since it lists %s", f.path,
				safe.Count(len(earlier.Optima), "optimal parsing"))
			return nil
		}
		if err := f.setAside("optima", "lists optimal parsings, which this run does not"); err != nil {
			return err
		}
	}
	if earlier.Size < result.LowerBound {
		return fmt.Errorf("the lower bound %d by %s is wrong: %s holds a verified parsing of %s, and is left as it was",
			result.LowerBound, result.LowerBoundBy, f.path, safe.Count(earlier.Size, "phrase"))
	}
	if earlier.Size < result.Size {
		f.remark = fmt.Sprintf("note: %s keeps its parsing of %s, which is smaller than this run's; "+
			"--resume starts from it", f.path, safe.Count(earlier.Size, "phrase"))
		var err error
		if result, err = result.WithParsing(f.text, earlier.Phrases, board.ByResuming); err != nil {
			return err
		}
	}
	if err := write(f.path, result); err != nil {
		return err
	}
	f.replaced = true
	return nil
}

// hasFullerList reports whether an earlier result lists more optima than one that does not refute it, or knows that
// they are all.
func hasFullerList(earlier, result *lzend.Result) bool {
	isAll := func(r *lzend.Result) bool { return r.AllOptima != nil && *r.AllOptima }
	if earlier.Size > result.Size || earlier.Size < result.LowerBound || isAll(result) {
		return false
	}
	return len(earlier.Optima) > len(result.Optima) || len(earlier.Optima) == len(result.Optima) && isAll(earlier)
}

// setAside copies the file to a free name beside it, which starts with a stem.
func (f *File) setAside(stem, reason string) error {
	aside, err := atomicfile.SetAside(f.path, stem)
	if err != nil {
		return err
	}
	f.note(fmt.Sprintf("note: %s %s; that result is now in %s", f.path, reason, aside))
	return nil
}

// Finish saves the last result, and says how the file differs from it.
func (f *File) Finish(result *lzend.Result) error {
	err := f.Save(result)
	if err == nil && f.remark != "" {
		f.note(f.remark)
	}
	return err
}

func write(path string, result *lzend.Result) error {
	return outfile.Write(path, outfile.JSON, func(w io.Writer) error { return json.NewEncoder(w).Encode(result) })
}
