// Package suite builds a set of benchmark instances, with a manifest and a description, as the
// MaxSAT Evaluation asks for them.
package suite

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/files/yamlfile"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

//go:embed default.yaml
var defaultSpec []byte

// Author is one of those who submit a suite.
type Author struct {
	Name        string `json:"name"                  yaml:"name"`
	Affiliation string `json:"affiliation,omitempty" yaml:"affiliation"`
	Email       string `json:"email,omitempty"       yaml:"email"`
}

type (
	word  = yamlfile.At[string]
	words = yamlfile.At[yamlfile.List[string]]
	sizes = yamlfile.At[yamlfile.List[int]]
)

// Spec is a suite's recipe. docs/campaigns.md explains its keys.
type Spec struct {
	Title     string   `yaml:"title"`
	Authors   []Author `yaml:"authors"`
	License   string   `yaml:"license"`
	Encodings words    `yaml:"encodings"`
	Variants  words    `yaml:"variants"`
	// Effort and Certify are those of Options, for a command that does not give them.
	Effort    yamlfile.At[int]  `yaml:"effort"`
	Certify   yamlfile.At[bool] `yaml:"certify"`
	Instances []group           `yaml:"instances"`
	path      string
}

// group is one source of texts: a file, a graph or a family.
type group struct {
	Name        word                               `yaml:"name"`
	File        word                               `yaml:"file"`
	Prefixes    sizes                              `yaml:"prefixes"`
	Symbols     word                               `yaml:"symbols"`
	Unpack      yamlfile.At[bool]                  `yaml:"unpack"`
	FASTA       yamlfile.At[bool]                  `yaml:"fasta"`
	Uppercase   yamlfile.At[bool]                  `yaml:"uppercase"`
	GraphFormat word                               `yaml:"graph_format"`
	Graph       word                               `yaml:"graph"`
	Family      word                               `yaml:"family"`
	Rules       word                               `yaml:"rules"`
	Coding      word                               `yaml:"coding"`
	Directive   words                              `yaml:"directive"`
	Sizes       sizes                              `yaml:"sizes"`
	Alphabet    yamlfile.At[int]                   `yaml:"alphabet"`
	Copies      sizes                              `yaml:"copies"`
	Edits       sizes                              `yaml:"edits"`
	Seeds       yamlfile.At[yamlfile.List[uint64]] `yaml:"seeds"`
	Encodings   words                              `yaml:"encodings"`
	Variants    words                              `yaml:"variants"`
}

// LoadSpec reads a spec, or the default one if path is empty. A spec that lists no instances, say
// only authors, has the default ones.
func LoadSpec(path string) (*Spec, error) {
	defaults := &Spec{path: "the default spec"}
	if err := yamlfile.Decode(defaults.path, defaultSpec, defaults); err != nil || path == "" {
		return defaults, err
	}
	contents, err := textfile.ReadFile(path, yamlfile.MaxBytes)
	if err != nil {
		return nil, err
	}
	spec := &Spec{path: path}
	if err := yamlfile.Decode(path, contents, spec); err != nil {
		return nil, err
	}
	if spec.Instances == nil && spec.Title+spec.License == "" && spec.Authors == nil &&
		spec.Encodings.Line+spec.Variants.Line+spec.Effort.Line+spec.Certify.Line == 0 {
		return nil, fmt.Errorf("%s: the spec is empty; list instances in it, or name no spec to get the default suite",
			path)
	}
	if spec.Instances == nil {
		spec.Instances = defaults.Instances
		spec.Effort = cmp.Or(spec.Effort, defaults.Effort)
		spec.Certify = cmp.Or(spec.Certify, defaults.Certify)
	}
	return spec, spec.check()
}

// license returns the spec's licence, or else lzend's own. It is unknown if a text comes from a file, since an instance
// holds its text.
func (s *Spec) license() string {
	if s.License != "" || slices.ContainsFunc(s.Instances, func(g group) bool { return g.File.Line+g.Graph.Line > 0 }) {
		return s.License
	}
	return "MIT"
}

// Inputs lists the files that the spec names, and itself.
func (s *Spec) Inputs() []string {
	paths := []string{s.path}
	for _, g := range s.Instances {
		paths = append(paths, s.resolve(cmp.Or(g.File.Value, g.Graph.Value)))
	}
	return paths
}

func (s *Spec) errorAt(line int, err error) error {
	if err == nil {
		return nil
	}
	return yamlfile.ErrorAt(s.path, line, err.Error())
}

func (s *Spec) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(s.path), path)
}

func (g *group) line() int {
	return cmp.Or(g.File.Line, g.Graph.Line, g.Family.Line, g.Name.Line, g.Sizes.Line, g.Prefixes.Line,
		g.Encodings.Line, 1)
}

func (s *Spec) check() error {
	if len(s.Instances) == 0 {
		return fmt.Errorf("%s: the list of instances is empty", s.path)
	}
	if s.Effort.Line > 0 && (s.Effort.Value < 1 || s.Effort.Value > MostEffort) {
		return s.errorAt(s.Effort.Line, fmt.Errorf("the effort must be from 1 to %d", MostEffort))
	}
	for i, author := range s.Authors {
		if author.Name == "" {
			return fmt.Errorf("%s: author %d has no name", s.path, i+1)
		}
	}
	for _, g := range s.Instances {
		if err := s.errorAt(g.line(), g.checkKeys()); err != nil {
			return err
		}
		encodings, variants := s.formulations(&g)
		for _, encoding := range encodings.Value {
			if err := encode.Encoding(encoding).Validate(); err != nil {
				return s.errorAt(encodings.Line, err)
			}
		}
		for _, variant := range variants.Value {
			if err := parsing.Variant(variant).Validate(); err != nil {
				return s.errorAt(variants.Line, err)
			}
		}
	}
	return nil
}

func (g *group) checkKeys() error {
	isFile := g.File.Line > 0
	isFamily := g.Family.Line > 0
	isCoded := g.Family.Value == families.Binary
	isHistory := g.Family.Value == families.Versions
	switch {
	case !isFile && g.Unpack.Line+g.FASTA.Line+g.Uppercase.Line > 0:
		return errors.New("unpack, fasta and uppercase go with file")
	case g.Graph.Line == 0 && g.GraphFormat.Line > 0:
		return errors.New("graph_format goes with graph")
	case (g.Family.Value == families.Morphic) != (g.Rules.Line > 0), g.Coding.Line > 0 && g.Rules.Line == 0:
		return errors.New("rules, and coding if there is one, go with the family morphic, which needs them")
	case (g.Family.Value == families.Sturmian) != (g.Directive.Line > 0):
		return errors.New("directive goes with the family sturmian, which needs one")
	case isHistory && g.Graph.Line+g.Prefixes.Line+g.Symbols.Line+g.Alphabet.Line > 0:
		return errors.New("versions take file, sizes, copies, edits and seeds, not graph, prefixes, " +
			"symbols or alphabet")
	case isHistory && (len(g.Copies.Value) == 0 || len(g.Edits.Value) == 0):
		return errors.New("versions need copies and edits")
	case isHistory:
	case g.Edits.Line > 0 || (g.Copies.Line > 0) != (g.Family.Value == families.Slices):
		return errors.New("copies and edits go with the family versions, and slices need copies")
	case isCoded && min(1, g.File.Line)+min(1, g.Graph.Line)+min(1, g.Sizes.Line) != 1:
		return errors.New("binary needs exactly one of file, graph and the sizes of graphs")
	case isCoded:
		return g.uncoded().checkKeys()
	case min(1, g.File.Line)+min(1, g.Graph.Line)+min(1, g.Family.Line) != 1:
		return errors.New("an entry needs exactly one of file, graph and family")
	case !isFile && g.Prefixes.Line+g.Symbols.Line > 0:
		return errors.New("prefixes and symbols go with file")
	case !isFamily && g.Sizes.Line+g.Alphabet.Line+g.Seeds.Line > 0:
		return errors.New("sizes, alphabet and seeds go with family")
	case isFamily && len(g.Sizes.Value) == 0:
		return errors.New("a family needs sizes")
	}
	return nil
}

// uncoded returns the entry whose texts the family binary codes.
func (g *group) uncoded() *group {
	plain := *g
	plain.Family = word{}
	if g.Sizes.Line > 0 {
		plain.Family = word{Value: families.VertexCover, Line: g.Family.Line}
	}
	return &plain
}

func (s *Spec) formulations(g *group) (encodings, variants words) {
	first := func(own, common words, otherwise string) words {
		for _, choice := range []words{own, common} {
			if len(choice.Value) > 0 {
				return choice
			}
		}
		return words{Value: []string{otherwise}}
	}
	return first(g.Encodings, s.Encodings, string(encode.Compact)), first(g.Variants, s.Variants, string(parsing.End))
}
