package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/folderlock"
	"github.com/lzend/lzend/internal/results/resultfile"
	"github.com/lzend/lzend/parsing"
)

// Each row has a folder with its certificate and its best result. The end of the folder's name tells the text and the
// variant. A later run finds it by that, whatever its inputs are called and however they are ordered.

const (
	resultName = "result.json"
	// Equal texts share a folder, and take turns by this lock, also across processes.
	rowLock       = ".row-lock"
	longestStem   = 40
	digitsOfAHash = 12
)

var (
	unportable = regexp.MustCompile(`[^A-Za-z0-9_]+`)
	problemOf  = regexp.MustCompile(`(-[a-z]+-[a-z0-9]+-[0-9a-f]{12})$`)
)

// folders lists those that were there before the run, by the end of their name.
type folders map[string][]string

func foldersIn(dir string) folders {
	known := folders{}
	entries, _ := os.ReadDir(dir) // There may be no such folder yet.
	for _, entry := range entries {
		if problem := problemOf.FindString(entry.Name()); problem != "" {
			known[problem] = append(known[problem], entry.Name())
		}
	}
	return known
}

// nameOf prefers the folder that a row would make, since equal texts may have one each.
func (f folders) nameOf(stem string, variant parsing.Variant, text *parsing.Text) string {
	problem := fmt.Sprintf("-%s-%s-%s", variant, text.Symbols(), text.SHA256()[:digitsOfAHash])
	if names := f[problem]; len(names) > 0 && !slices.Contains(names, stem+problem) {
		return names[0]
	}
	return stem + problem
}

// stem is the start of the name of a new folder.
func (r *run) stem(next *row) string {
	if r.Kind == OfLine {
		return fmt.Sprint("line-", next.number)
	}
	label := map[Kind]string{
		OfFile: filepath.Base(next.Name), OfPrefix: strconv.Itoa(next.length), OfChange: string(next.edit.Kind),
	}[r.Kind]
	label = strings.Trim(unportable.ReplaceAllString(label, "_"), "_")
	return strings.ToLower(string(r.Kind) + "-" + label[:min(len(label), longestStem)])
}

// solveInFolder returns a result beside the error if only saving has failed.
func (r *run) solveInFolder(
	ctx context.Context, text *parsing.Text, search lzend.Options, next *row,
) (*lzend.Result, error) {
	plain := search
	name := r.folders.nameOf(r.stem(next), r.Variant, text)
	search.Certificate = filepath.Join(search.Certificate, name)
	unlock, err := folderlock.Await(ctx, search.Certificate, rowLock, search.Note)
	if err != nil {
		return r.solveInstead(ctx, text, plain, err)
	}
	defer unlock()
	saved, err := resultfile.Read(filepath.Join(search.Certificate, resultName), text, r.Variant, search.Note)
	if err != nil {
		return nil, err
	}
	search.Start = saved.Parsing()
	search.Checkpoint = func(result *lzend.Result) { _ = saved.Save(result) } // the last save reports a failure
	result, err := r.Solve(ctx, text, search)
	if result == nil {
		return r.solveInstead(ctx, text, plain, err)
	}
	next.certificate = name
	if saved.Has(result) {
		return result, err
	}
	return result, errors.Join(err, saved.Save(result))
}

// solveInstead solves a text without a certificate, if it is the disk that has failed.
func (r *run) solveInstead(
	ctx context.Context, text *parsing.Text, search lzend.Options, failure error,
) (*lzend.Result, error) {
	if _, isOfDisk := errors.AsType[syscall.Errno](failure); !isOfDisk {
		return nil, failure
	}
	result, err := r.solveWithoutFolder(ctx, text, search)
	return result, errors.Join(fmt.Errorf("it has no certificate: %w", failure), err)
}

func (r *run) solveWithoutFolder(ctx context.Context, text *parsing.Text, search lzend.Options) (*lzend.Result, error) {
	search.Certificate = ""
	return r.Solve(ctx, text, search)
}
