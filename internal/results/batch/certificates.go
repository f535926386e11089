package batch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/results/resultfile"
	"github.com/lzend/lzend/parsing"
)

// Each row has a folder with its certificate and its best result. The folder's name tells the text and the variant, so
// a later run goes on from it whatever the order of its inputs, and never meets the folder of another problem.

const (
	resultName    = "result.json"
	longestStem   = 40
	digitsOfAHash = 12
)

var unportable = regexp.MustCompile(`[^A-Za-z0-9_]+`)

// folders gives different folders to equal texts, which may be solved at the same time.
type folders struct{ uses map[string]int }

// stem is the start of a row's folder's name.
func (f *folders) stem(kind Kind, next *row) string {
	if kind == OfLine {
		return fmt.Sprint("line-", next.number)
	}
	if kind == OfChange {
		return strings.TrimSuffix("change-"+string(next.edit.Kind), "-") // Its text differs from all others.
	}
	stem := strings.Trim(unportable.ReplaceAllString(filepath.Base(next.Name), "_"), "_")
	if kind == OfPrefix {
		stem = strconv.Itoa(next.length)
	}
	stem = strings.ToLower(string(kind) + "-" + stem[:min(len(stem), longestStem)])
	if f.uses == nil {
		f.uses = map[string]int{}
	}
	f.uses[stem]++
	if f.uses[stem] > 1 {
		return fmt.Sprintf("%s-%d", stem, f.uses[stem])
	}
	return stem
}

func (r *run) solveInFolder(ctx context.Context, text *parsing.Text, next *row) (*lzend.Result, error) {
	next.certificate += fmt.Sprintf("-%s-%s-%s", r.Variant, text.Symbols(), text.SHA256()[:digitsOfAHash])
	search := r.Search
	search.Certificate = filepath.Join(search.Certificate, next.certificate)
	if err := os.MkdirAll(search.Certificate, 0o777); err != nil {
		return nil, err
	}
	saved, err := resultfile.Open(filepath.Join(search.Certificate, resultName), text, r.Variant, search.Note)
	if err != nil {
		return nil, err
	}
	search.Start = saved.Parsing()
	search.Checkpoint = func(result *lzend.Result) { _ = saved.Save(result) } // the last save reports a failure
	result, err := r.Solve(ctx, text, search)
	if result == nil {
		return nil, err
	}
	return result, errors.Join(err, saved.Save(result))
}
