package suite

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

const (
	longestDomain = 60
	mostTexts     = 100_000
	mostBytes     = 1 << 28 // of all texts together
)

// allowance counts a spec's texts, which are all held in memory.
type allowance struct{ texts, bytes int }

func (a *allowance) take(text *parsing.Text) error {
	a.texts++
	a.bytes += len(text.Slice(0, text.Len()))
	if a.texts > mostTexts || a.bytes > mostBytes {
		return fmt.Errorf("the limit for one suite is %d texts, and %d MiB of text in all", mostTexts, mostBytes>>20)
	}
	return nil
}

// source is a text and where it came from.
type source struct {
	text       *parsing.Text
	origin     Origin
	domain     string
	parameters string // for the file name
}

var unportable = regexp.MustCompile(`[^A-Za-z0-9-]+`)

func (s *Spec) sources(g *group, room *allowance, note func(string)) (sources []source, err error) {
	switch {
	case g.Family.Value == families.Versions:
		sources, err = s.histories(g, room, note)
	case g.Family.Value == families.Binary:
		if sources, err = s.sources(g.uncoded(), room, note); err != nil {
			return nil, err
		}
		err = code(sources, room)
	case g.File.Line > 0:
		sources, err = s.prefixes(g, room, note)
	case g.Graph.Line > 0:
		sources, err = s.graph(g, room, note)
	default:
		sources, err = members(g, room)
	}
	for i := range sources {
		domain := unportable.ReplaceAllString(cmp.Or(g.Name.Value, sources[i].domain), "-")
		sources[i].domain = cmp.Or(strings.Trim(domain[:min(len(domain), longestDomain)], "-"), "text")
	}
	return sources, s.errorAt(g.line(), err)
}

// code replaces each text by its code in two letters.
func code(sources []source, room *allowance) error {
	for i := range sources {
		plain := &sources[i]
		coded, _, err := families.InBinary(plain.text)
		if err == nil {
			plain.text, err = parsing.NewText(coded, parsing.Bytes)
		}
		if err := cmp.Or(err, room.take(plain.text)); err != nil {
			return err
		}
		plain.origin.Binary = true
		plain.domain = families.Binary + "-" + plain.domain
	}
	return nil
}

func (s *Spec) readFile(g *group, note func(string)) ([]byte, error) {
	collection := input.Collection{
		Source:   textfile.Source{Unpack: g.Unpack.Value, FASTA: g.FASTA.Value, Uppercase: g.Uppercase.Value},
		Switches: textfile.Switches{Unpack: "`unpack: true`", FASTA: "`fasta: true`", Uppercase: "`uppercase: true`"},
		Symbols:  cmp.Or(parsing.Symbols(g.Symbols.Value), parsing.Bytes),
		Note:     func(remark string) { note("note: " + remark) },
	}
	file := input.File{Name: g.File.Value, Open: func() (io.ReadCloser, error) {
		return textfile.OpenBytes(s.resolve(g.File.Value))
	}}
	return input.Input{Collection: collection, Files: []input.File{file}}.Bytes(mostBytes + 1)
}

func (g *group) fileOrigin() Origin {
	return Origin{
		File: filepath.Base(g.File.Value), Unpack: g.Unpack.Value, FASTA: g.FASTA.Value, Uppercase: g.Uppercase.Value,
	}
}

func (s *Spec) prefixes(g *group, room *allowance, note func(string)) ([]source, error) {
	data, err := s.readFile(g, note)
	if err != nil {
		return nil, err
	}
	name := filepath.Base(g.File.Value)
	var sources []source
	for _, length := range orElse(g.Prefixes.Value, mostBytes+1) {
		text, err := parsing.NewPrefix(data, cmp.Or(parsing.Symbols(g.Symbols.Value), parsing.Bytes), length)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if text.Len() == 0 || len(g.Prefixes.Value) > 0 && text.Len() != length {
			return nil, fmt.Errorf("%s: a prefix must have from 1 symbol to as many as the file", name)
		}
		if err := room.take(text); err != nil {
			return nil, err
		}
		sources = append(sources, source{text: text, origin: g.fileOrigin(), domain: name})
	}
	return sources, nil
}

func (s *Spec) graph(g *group, room *allowance, note func(string)) ([]source, error) {
	file, err := textfile.Open(s.resolve(g.Graph.Value))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	name := filepath.Base(g.Graph.Value)
	graph, err := families.ReadGraph(file, families.GraphOptions{
		Format: families.GraphFormat(g.GraphFormat.Value), Switch: "graph_format:", Note: func(remark string) {
			note("note: graph " + name + ": " + remark)
		},
	})
	if err != nil {
		return nil, fmt.Errorf("graph %s: %w", name, err)
	}
	data, err := graph.Reduce()
	if err != nil {
		return nil, err
	}
	text, err := parsing.NewText(data, parsing.Tokens)
	if err != nil {
		return nil, err
	}
	return []source{{
		text: text, origin: Origin{Graph: name, GraphFormat: g.GraphFormat.Value},
		domain: families.VertexCover + "-" + name,
	}}, room.take(text)
}

func orElse[T int | uint64](values []T, otherwise T) []T {
	if len(values) == 0 {
		return []T{otherwise}
	}
	return values
}

func members(g *group, room *allowance) (sources []source, err error) {
	parameters := families.Parameters{
		Alphabet: cmp.Or(g.Alphabet.Value, 2), Directive: strings.Join(g.Directive.Value, ","),
		Morphism: families.Morphism{Rules: g.Rules.Value, Coding: g.Coding.Value},
	}
	for _, parameters.Size = range g.Sizes.Value {
		for _, parameters.Copies = range orElse(g.Copies.Value, 0) {
			for _, parameters.Seed = range orElse(g.Seeds.Value, 0) {
				made, err := member(g.Family.Value, parameters)
				if err := cmp.Or(err, room.take(made.text)); err != nil {
					return nil, err
				}
				sources = append(sources, made)
			}
		}
	}
	return sources, nil
}

func member(family string, p families.Parameters) (made source, err error) {
	data, err := families.Generate(family, p)
	if err != nil || p.Size == 0 {
		return made, cmp.Or(err, fmt.Errorf("a size of %s must be at least 1", family))
	}
	made = source{origin: Origin{Family: family, Size: p.Size}, domain: family}
	symbols := parsing.Bytes
	switch family {
	case families.Random:
		made.origin.Alphabet = p.Alphabet
		made.origin.Seed = &p.Seed
		made.parameters = fmt.Sprintf("_a%d_s%d", p.Alphabet, p.Seed)
	case families.VertexCover:
		made.origin.Seed = &p.Seed
		symbols = parsing.Tokens
		made.parameters = fmt.Sprintf("_v%d_s%d", p.Size, p.Seed)
	case families.Slices:
		made.origin.Copies = p.Copies
		made.origin.Seed = &p.Seed
		made.parameters = fmt.Sprintf("_b%d_c%d_s%d", p.Size, p.Copies, p.Seed)
	case families.Morphic:
		made.origin.Rules = p.Rules
		made.origin.Coding = p.Coding
		made.domain += "-" + p.Rules + "-" + p.Coding
	case families.Sturmian:
		made.origin.Directive = p.Directive
		made.domain += "-" + p.Directive
	case families.LowerBound:
		made.parameters = fmt.Sprintf("_k%d", p.Size)
	case families.RatioThree:
		made.parameters = fmt.Sprintf("_p%d", p.Size)
	}
	made.text, err = parsing.NewText(data, symbols)
	return made, err
}
