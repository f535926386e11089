package suite

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/parsing"
	"github.com/lzend/lzend/wcnf"
)

// DefaultEffort is the work spent on each text's bounds, in rough milliseconds.
const DefaultEffort = 1000

// Options adjust Build.
type Options struct {
	Effort      int
	MaxLiterals int64
	Note        func(string)
}

// order is an instance to be written.
type order struct {
	Instance
	line    int
	text    *parsing.Text
	formula *encode.Instance
	bounds  func() (board.Standing, error)
}

// problem identifies what is solved: texts that differ only by renaming symbols are one.
type problem struct {
	ranks   [sha256.Size]byte
	variant string
}

// Build writes a spec's instances and manifest into dir. It measures them all before it writes
// any, and spends effort by count rather than by the clock, so the bytes are the same every time.
func Build(ctx context.Context, spec *Spec, dir string, options Options) (*Manifest, error) {
	orders, err := spec.plan(ctx, options)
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
			Encoding: encode.Encoding(o.Encoding), Variant: parsing.Variant(o.Variant), MaxLiterals: options.MaxLiterals,
		})
		return spec.errorAt(o.line, err)
	})
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	if err := forEach(ctx, orders, func(ctx context.Context, o *order) error { return o.write(ctx, dir) }); err != nil {
		return nil, err
	}
	manifest := &Manifest{Format: manifestFormat, Title: spec.Title, Authors: spec.Authors}
	for _, o := range orders {
		manifest.Instances = append(manifest.Instances, o.Instance)
	}
	return manifest, manifest.save(dir)
}

func fileNames(orders []*order) (names []string) {
	for _, o := range orders {
		names = append(names, o.File)
	}
	return names
}

func (m *Manifest) save(dir string) error {
	if err := jsonfile.Write(filepath.Join(dir, ManifestName), m); err != nil {
		return err
	}
	return m.writeDescription(dir)
}

func forEach(ctx context.Context, orders []*order, work func(context.Context, *order) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, o := range orders {
		group.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			return work(ctx, o)
		})
	}
	return group.Wait()
}

type planner struct {
	Options
	orders []*order
	bounds map[problem]func() (board.Standing, error)
	named  map[problem]map[string]string // by encoding: the file
	taken  map[string]bool
}

func (s *Spec) plan(ctx context.Context, options Options) ([]*order, error) {
	p := &planner{
		Options: options, bounds: map[problem]func() (board.Standing, error){},
		named: map[problem]map[string]string{}, taken: map[string]bool{},
	}
	room := &allowance{}
	for _, g := range s.Instances {
		sources, err := s.sources(&g, room)
		if err != nil {
			return nil, err
		}
		encodings, variants := s.formulations(&g)
		for _, from := range sources {
			for _, variant := range variants.Value {
				for _, encoding := range encodings.Value {
					p.add(ctx, from, encoding, variant, g.line())
				}
			}
		}
	}
	return p.orders, nil
}

func (p *planner) add(ctx context.Context, from source, encoding, variant string, line int) {
	ranks, _ := binary.Append(nil, binary.LittleEndian, from.text.Ranks()) // integers cannot fail
	key := problem{sha256.Sum256(ranks), variant}
	name := func(distinction string) string {
		return fmt.Sprintf("lzend_%s%s%s_n%d_%s_%s.wcnf.xz", from.domain, distinction, from.parameters, from.text.Len(), encoding, variant)
	}
	file := name("")
	if twin, known := p.named[key][encoding]; known {
		p.Note(fmt.Sprintf("left out %s, which has the same clauses as %s", file, twin))
		return
	}
	if p.taken[strings.ToLower(file)] {
		file = name("-" + from.text.SHA256()[:8])
	}
	if p.bounds[key] == nil {
		p.named[key] = map[string]string{}
		p.bounds[key] = sync.OnceValues(func() (board.Standing, error) {
			b, err := board.New(ctx, from.text, parsing.Variant(variant), index.Options{})
			if err != nil {
				return board.Standing{}, err
			}
			return portfolio.WithEffort(p.Effort).Spend(ctx, b)
		})
	}
	p.named[key][encoding], p.taken[strings.ToLower(file)] = file, true
	p.orders = append(p.orders, &order{line: line, text: from.text, bounds: p.bounds[key], Instance: Instance{
		File: file, Domain: from.domain, Origin: from.origin, Length: from.text.Len(), Symbols: string(from.text.Symbols()),
		TextSHA256: from.text.SHA256(), Encoding: encoding, Variant: variant,
	}})
}

func (o *order) write(ctx context.Context, dir string) error {
	path := filepath.Join(dir, o.File)
	if err := wcnf.WriteFile(ctx, path, o.formula, wcnf.Dialect2022, o.formula.Header); err != nil {
		return err
	}
	standing, err := o.bounds()
	if err != nil {
		return err
	}
	o.Size, o.LowerBound, o.UpperBound = o.formula.Size(), standing.Lower.Value, len(standing.Phrases)
	if standing.Optimal() {
		o.Optimum = o.UpperBound
	}
	o.SHA256, o.Bytes, err = Checksum(path)
	return err
}
