package suite

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strings"
	"sync"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/portfolio"
	"github.com/lzend/lzend/internal/solving"
	"github.com/lzend/lzend/parsing"
)

// problem identifies what is solved: texts that differ only by renaming symbols are one.
type problem struct {
	ranks   [sha256.Size]byte
	variant string
}

// planner turns a spec into orders.
type planner struct {
	Options
	orders []*order
	dir    string
	known  map[problem]func() (knowledge, error)
	named  map[problem]map[string]string // by encoding: the file
	taken  map[string]bool
}

func (s *Spec) plan(ctx context.Context, dir string, options Options) ([]*order, error) {
	p := &planner{
		Options: options, dir: dir, known: map[problem]func() (knowledge, error){},
		named: map[problem]map[string]string{}, taken: map[string]bool{},
	}
	room := &allowance{}
	for _, g := range s.Instances {
		sources, err := s.sources(&g, room, options.Note)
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
		return fmt.Sprintf("lzend_%s%s%s_n%d_%s_%s.wcnf.xz", from.domain, distinction, from.parameters, from.text.Len(),
			encoding, variant)
	}
	file := name("")
	if twin, known := p.named[key][encoding]; known {
		p.Note(fmt.Sprintf("left out %s, which has the same clauses as %s", file, twin))
		return
	}
	if p.taken[strings.ToLower(file)] {
		file = name("-" + from.text.SHA256()[:8])
	}
	first := p.known[key] == nil
	if first {
		p.named[key] = map[string]string{}
		p.known[key] = sync.OnceValues(func() (knowledge, error) {
			return p.study(ctx, from.text, parsing.Variant(variant), strings.TrimSuffix(file, ".wcnf.xz"))
		})
	}
	p.named[key][encoding] = file
	p.taken[strings.ToLower(file)] = true
	p.orders = append(p.orders,
		&order{line: line, text: from.text, known: p.known[key], first: first, Instance: Instance{
			File: file, Domain: from.domain, Origin: from.origin, Length: from.text.Len(),
			Symbols:    string(from.text.Symbols()),
			TextSHA256: from.text.SHA256(), Encoding: encoding, Variant: variant,
		}})
}

func (p *planner) study(
	ctx context.Context, text *parsing.Text, variant parsing.Variant, name string,
) (known knowledge, err error) {
	b, err := board.New(ctx, text, variant, index.Options{})
	if err != nil {
		return known, err
	}
	known.Standing, err = portfolio.Spend(ctx, solving.WithEffort(p.Effort).On(b))
	if err != nil || !p.Certify || !known.Optimal() {
		return known, err
	}
	known.certificate, err = storeCertificate(ctx, b, p.dir, name, p.Effort, p.Note)
	if err == nil && known.certificate == "" {
		p.Note(fmt.Sprintf("the optimum of %s has no certificate; a higher --effort may find one", name))
	}
	return known, err
}
