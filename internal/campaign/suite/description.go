package suite

import (
	"cmp"
	_ "embed"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"text/template"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/texts/families"
)

const (
	descriptionName = "description.tex"
	defaultTitle    = "MaxSAT Benchmarks from Optimal LZ-End Parsing"
	rowsPerTable    = 56
)

//go:embed description.tex.tmpl
var descriptionTemplate string

// domain sums up the instances of one source of texts.
type domain struct {
	Name              string
	Origin            Origin
	Count             int
	Shortest, Longest int
}

type description struct {
	*Manifest
	Solved, Certified int
	Domains           []domain
	Tables            [][]Instance
}

func (m *Manifest) writeDescription(dir string) error {
	d := description{Manifest: m, Tables: slices.Collect(slices.Chunk(m.Instances, rowsPerTable))}
	for _, instance := range m.Instances {
		d.Solved += min(1, instance.Optimum)
		d.Certified += min(1, len(instance.Certificate))
		at := slices.IndexFunc(d.Domains, func(known domain) bool { return known.Name == instance.Domain })
		if at < 0 {
			at = len(d.Domains)
			d.Domains = append(d.Domains,
				domain{Name: instance.Domain, Origin: instance.Origin, Shortest: instance.Length})
		}
		group := &d.Domains[at]
		group.Count++
		group.Shortest = min(group.Shortest, instance.Length)
		group.Longest = max(group.Longest, instance.Length)
	}
	page, err := template.New("").Delims("<<", ">>").Funcs(template.FuncMap{
		"tex":        safe.LaTeX,
		"title":      func() string { return cmp.Or(m.Title, defaultTitle) },
		"count":      safe.Count[int],
		"parameters": describeParameters,
	}).Parse(descriptionTemplate)
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(dir, descriptionName), func(w io.Writer) error { return page.Execute(w, d) })
}

func describeParameters(origin Origin) string {
	seed := *cmp.Or(origin.Seed, new(uint64))
	switch origin.Family {
	case families.Random:
		return fmt.Sprintf("%s, seed %d", safe.Count(origin.Alphabet, "letter"), seed)
	case families.Versions:
		return fmt.Sprintf("%d $\\times$ %d bytes, %s, seed %d", origin.Copies, origin.Size,
			safe.Count(*cmp.Or(origin.Edits, new(int)), "edit"), seed)
	case families.VertexCover:
		return fmt.Sprintf("%d vertices, seed %d", origin.Size, seed)
	case families.LowerBound:
		return fmt.Sprintf("$k = %d$", origin.Size)
	}
	return ""
}
