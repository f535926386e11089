package lzend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/search/hunt"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/runners"
)

// This file works out the figures of a hunt's texts, each on one core and with a fixed effort.

// workOut searches the longest texts first, which have the best ratios. After a stop, the others get only their
// greedy parsing, and only for the grace period.
func (l *ledger) workOut(ctx context.Context, entries []*entry) {
	patient, giveUp := context.WithCancel(context.Background())
	defer giveUp()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(runners.DefaultGrace, giveUp) })()
	ordered := slices.SortedStableFunc(slices.Values(entries), func(e, f *entry) int {
		return cmp.Compare(l.cost(f), l.cost(e))
	})
	parallel.Each(len(ordered), l.Jobs, func(_, i int) {
		if e := ordered[i]; patient.Err() == nil {
			e.effort = e.nextEffort()
			e.failed = l.measure(ctx, e)
		}
	})
}

func (l *ledger) measure(ctx context.Context, e *entry) error {
	text, err := parsing.NewText(e.find.Text(), parsing.Bytes)
	if err != nil {
		return err
	}
	if e.starts[0] == nil && l.hunter.Below == hunt.ZEnd {
		e.starts[0] = e.find.Phrases()
	}
	below, err := l.solve(ctx, text, &e.starts[0], e.effort)
	if below == nil {
		return err
	}
	record := Record{Specimen: *below}
	above := below
	if found := e.find.Edit(); found.Kind != "" {
		edit := change.Edit[string]{Kind: found.Kind, Position: found.Position}
		edit.Symbol = string([]byte{found.Symbol}[:found.Kind.Adds()])
		changed, changeErr := change.Apply(edit, text)
		if changeErr == nil {
			above, changeErr = l.solve(ctx, changed, &e.starts[1], e.effort)
		}
		if err = cmp.Or(err, changeErr); above == nil || above == below {
			return err
		}
		record.Change = change.Describe(edit, parsing.Bytes)
		record.Changed = above
	}
	least, most := above.Result.figures().Bounds(l.hunter.Above)
	_, record.Below = below.Result.figures().Bounds(l.hunter.Below)
	record.Above = least
	e.hope = hunt.Ratio{Above: most, Below: record.Below}
	e.record = record
	return err
}

func (r *Result) figures() hunt.Figures {
	return hunt.Figures{Z: r.Z, ZNo: r.ZNo, ZKN: r.ZKN, ZE: r.Greedy, LowerBound: r.LowerBound, Size: r.Size}
}

// solve starts from a parsing, and replaces it by the best one.
func (l *ledger) solve(
	ctx context.Context, text *parsing.Text, start *parsing.Parsing, effort int64,
) (*Specimen, error) {
	options := Options{Variant: l.Variant, Jobs: 1, Seed: l.Seed, Memory: l.Memory, Start: *start, work: effort}
	options.Company = &Company{Cores: func() int { return 1 }, MemoryPart: 1 / float64(2*l.Jobs)}
	specimen := &Specimen{Text: text}
	if l.Certificate != "" {
		specimen.Certificate = fmt.Sprintf("hunt-%d-%s-%.12s", text.Len(), l.Variant, text.SHA256())
		options.Certificate = filepath.Join(l.Certificate, specimen.Certificate)
		release, err := l.folders.claim(specimen.Certificate)
		if err != nil {
			return nil, err
		}
		defer release()
	}
	result, err := Solve(ctx, text, options)
	if result == nil && ctx.Err() != nil {
		return nil, nil // Being stopped is no failure.
	} else if result == nil {
		return nil, err
	}
	if result.StoppedBy == SolverStop {
		result.StoppedBy = TimeStop
	}
	specimen.Result = result
	*start = result.Phrases
	return specimen, err
}

// folders are those of a hunt's certificates.
type folders struct {
	parent string
	mutex  sync.Mutex
	byName map[string]*folder
}

type folder struct {
	sync.Mutex      // Two entries may have the same text.
	isOwn      bool // This hunt has made it.
}

func newFolders(parent string) *folders {
	return &folders{parent: parent, byName: map[string]*folder{}}
}

// claim makes a folder, and keeps other searches out of it until it is released.
func (f *folders) claim(name string) (release func(), err error) {
	path := filepath.Join(f.parent, name)
	f.mutex.Lock()
	if f.byName[name] == nil {
		_, err := os.Lstat(path)
		f.byName[name] = &folder{isOwn: errors.Is(err, fs.ErrNotExist)}
	}
	claimed := f.byName[name]
	f.mutex.Unlock()
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, err
	}
	claimed.Lock()
	return claimed.Unlock, nil
}

// keepOnly must not be called during a search.
func (f *folders) keepOnly(names []string) {
	for name, known := range f.byName {
		if known.isOwn && !slices.Contains(names, name) {
			_ = os.RemoveAll(filepath.Join(f.parent, name)) // One that stays does no harm.
			delete(f.byName, name)
		}
	}
}
