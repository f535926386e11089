package bench

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/textfile"
)

// A record holds the checksums of its solver's program, and of the files that the command names. Once one of those has
// changed, the record is of another solver, and moves into a folder of earlier results.

// ownProgram stands for this program's path, which may differ from node to node.
const ownProgram = "lzend"

// fingerprint maps each file, as the command names it, to its SHA-256.
type fingerprint map[string]string

// checksums keeps a large program from being read for each run.
var checksums sync.Map

type version struct {
	path     string
	size     int64
	modified time.Time
}

// versionOf returns false for anything but a file.
func versionOf(name string) (version, bool) {
	path := name
	if name == ownProgram {
		path, _ = os.Executable()
	}
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return version{}, false
	}
	return version{path, info.Size(), info.ModTime()}, true
}

// checksumOf returns "" for what is no file that can be read.
func checksumOf(name string) string {
	file, isFile := versionOf(name)
	known, _ := checksums.Load(file)
	sum, isKnown := known.(string)
	if isFile && !isKnown {
		sum, _, _ = textfile.Checksum(file.path)
		checksums.Store(file, sum)
	}
	return sum
}

// names lists all that may be a file in the solver's command: each word, and its parts as in --config=FILE, in a class
// path, or in a script for sh -c.
func (s Solver) names() (names []string) {
	if s.Command == nil {
		return []string{ownProgram}
	}
	isBetween := func(r rune) bool { return strings.ContainsRune("=,; \t\n'\"", r) || r == filepath.ListSeparator }
	for _, word := range s.Command {
		names = append(append(names, word), strings.FieldsFunc(word, isBetween)...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == ownProgram })
}

func (s Solver) fingerprint() fingerprint {
	files := fingerprint{}
	for _, name := range s.names() {
		if sum := checksumOf(name); sum != "" {
			files[name] = sum
		}
	}
	return files
}

// withoutOutputs takes the fingerprint from before a run, and drops the files that the run has written, such as a log.
// The program and its script always count, since they may have been rebuilt meanwhile.
func (s Solver) withoutOutputs(files fingerprint, began time.Time) fingerprint {
	code := append(slices.Clone(s.Command[:min(len(s.Command), 2)]), ownProgram)
	maps.DeleteFunc(files, func(name, sum string) bool {
		file, _ := versionOf(name)
		return !slices.Contains(code, name) && (checksumOf(name) != sum || file.modified.After(began))
	})
	return files
}

// changedFile returns a file that differs from what a record was made with, or "". A record without a fingerprint goes
// by the files' times.
func (c *Campaign) changedFile(pair Pair, record *Record) string {
	for _, name := range slices.Sorted(maps.Keys(record.Files)) {
		if checksumOf(name) != record.Files[name] {
			return name
		}
	}
	written, _ := versionOf(c.recordPath(pair))
	for _, name := range c.Solvers[pair.Solver].names() {
		if file, isFile := versionOf(name); record.Files == nil && isFile && file.modified.After(written.modified) {
			return name
		}
	}
	return ""
}

// SetStaleRunsAside moves the records of some solvers into a new folder of results, if their files have changed since.
func (c *Campaign) SetStaleRunsAside(solvers []Solver, note func(string)) error {
	aside := &Campaign{Dir: atomicfile.FreeName(c.Dir, "earlier", "")}
	aside.Solvers = c.Solvers
	aside.Instances = c.Instances
	for number, solver := range c.Solvers {
		if !slices.ContainsFunc(solvers, func(named Solver) bool { return named.Name == solver.Name }) {
			continue
		}
		moved := 0
		reason := ""
		for instance := range c.Instances {
			changed, err := c.moveIfStale(Pair{number, instance}, aside)
			if err != nil {
				return err
			}
			reason = cmp.Or(reason, changed)
			moved += min(1, len(changed))
		}
		if moved > 0 {
			note(fmt.Sprintf("note: %s has changed, so %d of the runs of %s are made again; "+
				"their old records are in %s",
				reason, moved, solver.Name, aside.Dir))
		}
	}
	return nil
}

func (c *Campaign) moveIfStale(pair Pair, aside *Campaign) (changed string, err error) {
	record, err := c.Record(pair)
	if record == nil {
		return "", err
	}
	if changed = c.changedFile(pair, record); changed == "" {
		return "", nil
	}
	if _, err := os.Stat(filepath.Join(aside.Dir, campaignName)); err != nil {
		if err := c.saveIn(aside.Dir); err != nil {
			return "", err
		}
	}
	if err := os.Rename(c.logPath(pair), aside.logPath(pair)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	return changed, os.Rename(c.recordPath(pair), aside.recordPath(pair))
}
