package suite

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// This much work is spent on each text's bounds, in rough milliseconds.
const (
	DefaultEffort = 1000
	MostEffort    = 1_000_000_000
)

// Options adjust Build.
type Options struct {
	Effort      int
	MaxLiterals int64
	Generator   Generator
	Certify     bool // store a certificate for each known optimum
	Note        func(string)
	Progress    func(done, total int)
}

// knowledge is what is known of a problem, whatever its encoding.
type knowledge struct {
	board.Standing
	certificate string
}

// order is an instance to be written.
type order struct {
	Instance
	line    int
	text    *parsing.Text
	formula *encode.Instance
	known   func() (knowledge, error)
	first   bool // of those with this problem
}

// Build writes a spec's instances and manifest into dir. It measures them all before it writes
// any, and spends effort by count rather than by the clock, so the bytes are the same every time.
func Build(ctx context.Context, spec *Spec, dir string, options Options) (*Manifest, error) {
	if err := checkReplaceable(dir); err != nil {
		return nil, err
	}
	orders, err := spec.plan(ctx, dir, options)
	if err != nil {
		return nil, err
	}
	for _, name := range append(fileNames(orders), ManifestName, descriptionName) {
		if err := atomicfile.Check(filepath.Join(dir, name)); err != nil {
			return nil, err
		}
	}
	err = forEach(ctx, orders, func(ctx context.Context, o *order) (err error) {
		o.formula, err = encode.New(ctx, o.text, encode.Options{
			Encoding: encode.Encoding(o.Encoding), Variant: parsing.Variant(o.Variant),
			MaxLiterals: options.MaxLiterals,
		})
		return spec.errorAt(o.line, err)
	})
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	if err := fulfil(ctx, orders, dir, options.Progress); err != nil {
		return nil, err
	}
	manifest := &Manifest{
		Format: manifestFormat, Title: spec.Title, Authors: spec.Authors, License: spec.license(),
		Generator: options.Generator,
	}
	for _, o := range orders {
		known, _ := o.known() // a failure has ended fulfil
		o.LowerBound = known.Lower.Value
		o.UpperBound = len(known.Phrases)
		o.Certificate = known.certificate
		if known.Optimal() {
			o.Optimum = o.UpperBound
		}
		manifest.Instances = append(manifest.Instances, o.Instance)
	}
	return manifest, manifest.save(dir, options.Note)
}

func fileNames(orders []*order) (names []string) {
	for _, o := range orders {
		names = append(names, o.File)
	}
	return names
}

// save writes the description first, since only the old manifest tells whether the old description was edited.
func (m *Manifest) save(dir string, note func(string)) error {
	if err := m.writeDescription(dir, note); err != nil {
		return err
	}
	return jsonfile.Write(filepath.Join(dir, ManifestName), m)
}

// fulfil writes the instances and works out their bounds. No job waits for another, and the largest
// come first, so that all cores stay busy.
func fulfil(ctx context.Context, orders []*order, dir string, progress func(done, total int)) error {
	bySize := slices.SortedStableFunc(slices.Values(orders), func(a, b *order) int {
		return cmp.Compare(b.formula.Size().Literals, a.formula.Size().Literals)
	})
	var jobs []job
	for _, o := range bySize {
		jobs = append(jobs, func(ctx context.Context) error { return o.write(ctx, dir) })
		if o.first {
			jobs = append(jobs, func(context.Context) error {
				_, err := o.known()
				return err
			})
		}
	}
	var done atomic.Int64
	progress(0, len(jobs))
	return forEach(ctx, jobs, func(ctx context.Context, work job) error {
		defer func() { progress(int(done.Add(1)), len(jobs)) }()
		return work(ctx)
	})
}

type job func(context.Context) error

func forEach[T *order | job](ctx context.Context, items []T, work func(context.Context, T) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, item := range items {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return work(ctx, item)
		})
	}
	return group.Wait()
}

func (o *order) write(ctx context.Context, dir string) (err error) {
	path := filepath.Join(dir, o.File)
	if err := wcnf.WriteFile(ctx, path, o.formula, wcnf.Dialect2022, o.formula.Header); err != nil {
		return err
	}
	o.Size = o.formula.Size()
	o.SHA256, o.Bytes, err = textfile.Checksum(path)
	return err
}
