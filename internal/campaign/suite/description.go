package suite

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/texts/families"
)

const (
	descriptionName = "description.tex"
	// A new description gets this name if the old one was edited and is out of date.
	updateName   = "description.new.tex"
	defaultTitle = "MaxSAT Benchmarks from Optimal LZ-End Parsing"
	rowsPerTable = 56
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

// writeDescription never replaces a description that the user has edited.
func (m *Manifest) writeDescription(dir string, note func(string)) error {
	path := filepath.Join(dir, descriptionName)
	latest, err := m.describe()
	if err != nil {
		return err
	}
	var generated []byte
	if old, err := ReadManifest(dir); err == nil {
		generated, _ = old.describe() // without it the file counts as edited
	}
	switch stored, err := os.ReadFile(path); {
	case errors.Is(err, fs.ErrNotExist), err == nil && bytes.Equal(stored, generated), bytes.Equal(stored, latest):
		return atomicfile.WriteBytes(path, latest)
	case bytes.Equal(latest, generated):
		note("note: " + path + " has been edited, and stays as it is")
		return nil
	}
	update := filepath.Join(dir, updateName)
	if stored, err := os.ReadFile(update); err == nil && !bytes.Equal(stored, generated) {
		return fmt.Errorf("both %s and %s have been edited; keep the one that you want as the first", path, update)
	}
	note(fmt.Sprintf("note: %s has been edited, and stays as it is; the description of this suite is %s", path, update))
	return atomicfile.WriteBytes(update, latest)
}

// checkDescribed refuses a folder whose description is of an earlier suite.
func checkDescribed(dir string) error {
	update := filepath.Join(dir, updateName)
	if statOrNil(update) == nil {
		return nil
	}
	return fmt.Errorf("cannot pack: %s is of an earlier suite; make your edits in %s, and rename that to %[1]s",
		filepath.Join(dir, descriptionName), update)
}

func (m *Manifest) describe() ([]byte, error) {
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
		"morphism":   morphismOf,
		"rules":      describeRules,
	}).Parse(descriptionTemplate)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = page.Execute(&text, d)
	return text.Bytes(), err
}

func morphismOf(origin Origin) families.Morphism {
	return cmp.Or(families.Morphisms[origin.Family], families.Morphism{Rules: origin.Rules, Coding: origin.Coding})
}

func describeRules(rules string) string {
	var described []string
	for _, rule := range families.SplitRules(rules) {
		letter, image, _ := strings.Cut(rule, "=")
		described = append(described,
			fmt.Sprintf(`\texttt{%s}~$\mapsto$~\texttt{%s}`,
				safe.LaTeX(strings.TrimSpace(letter)), safe.LaTeX(strings.TrimSpace(image))))
	}
	return strings.Join(described, ", ")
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
	case families.Slices:
		return fmt.Sprintf("%d of %d bytes, seed %d", origin.Copies, origin.Size, seed)
	case families.RatioThree:
		return fmt.Sprintf("$p = %d$", origin.Size)
	case families.LowerBound:
		return fmt.Sprintf("$k = %d$", origin.Size)
	}
	return ""
}
