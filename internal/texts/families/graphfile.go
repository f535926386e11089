package families

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/lzend/lzend/internal/files/textfile"
)

// Two graph formats name themselves. The others are rows of numbers or names, which can fit more than one. So each is
// tried, and the user is told whenever there was a choice.

const largestGraphFile = 1 << 24

// GraphFormat names a way to write a graph. The empty one is "whichever fits".
type GraphFormat string

const adjacencyFormat GraphFormat = "adjacency"

type graphSyntax struct {
	name     GraphFormat
	describe string
	read     func(*graphReader) error
}

// The first two are told by their own lines. Of the others, the earlier is preferred.
var graphSyntaxes = []graphSyntax{
	{"dimacs", "DIMACS", (*graphReader).dimacs},
	{"mtx", "MatrixMarket", (*graphReader).matrixMarket},
	{"metis", "METIS", (*graphReader).metis},
	{"counted", "a line `N M` and M edges", (*graphReader).counted},
	{"edges", "a list of edges", (*graphReader).edgeList},
	{adjacencyFormat, "a vertex and its neighbours on each line", (*graphReader).adjacency},
}

// GraphFormats lists the names, with a separator between them.
func GraphFormats(separator string) string {
	var names []string
	for _, syntax := range graphSyntaxes {
		names = append(names, string(syntax.name))
	}
	return strings.Join(names, separator)
}

// Validate refuses an unknown format.
func (f GraphFormat) Validate() error {
	if f != "" && !slices.ContainsFunc(graphSyntaxes, func(s graphSyntax) bool { return s.name == f }) {
		return fmt.Errorf("unknown graph format %q; use one of %s", f, GraphFormats(", "))
	}
	return nil
}

// GraphOptions adjust ReadGraph.
type GraphOptions struct {
	Format GraphFormat
	Switch string       // how a user sets Format
	Note   func(string) // may be nil
}

// In an edge list, c, e and p may be vertices, so DIMACS is told by the length of its lines.
var dimacsLine = regexp.MustCompile(`(?m)^[ \t]*(p[ \t]+\w+|e)[ \t]+\d+[ \t]+\d+`)

var matrixBanner = regexp.MustCompile(`^\s*%+\s*(?i:MatrixMarket[\s\x{a0}]+matrix)`)

func (f GraphFormat) candidates(text string) []graphSyntax {
	switch at := slices.IndexFunc(graphSyntaxes, func(s graphSyntax) bool { return s.name == f }); {
	case at >= 0:
		return graphSyntaxes[at : at+1]
	case matrixBanner.MatchString(text):
		return graphSyntaxes[1:2]
	case dimacsLine.MatchString(text):
		return graphSyntaxes[:1]
	}
	return graphSyntaxes[2:]
}

// ReadGraph reads a graph file, and refuses a graph outside the reduction's premise.
func ReadGraph(r io.Reader, options GraphOptions) (*Graph, error) {
	data, err := textfile.ReadAll(r, largestGraphFile)
	if err := cmp.Or(err, options.Format.Validate()); err != nil {
		return nil, err
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "").Replace(string(data))
	if at := strings.IndexFunc(text, func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }); at >= 0 {
		return nil, fmt.Errorf("line %d has the control character %q; is this a text file?",
			1+strings.Count(text[:at], "\n"), text[at])
	}
	if err := refuseForeign(text); err != nil {
		return nil, err
	}
	candidates := options.Format.candidates(text)
	if plain, marked := withoutHeadMarks(text); marked && (options.Format == "" || options.Format == adjacencyFormat) {
		candidates = adjacencyFormat.candidates(text)
		text = plain
	}
	rows := splitRows(text)
	var readings []*graphReader
	for _, syntax := range candidates {
		reader := &graphReader{Graph: newGraph(), syntax: syntax, text: text, rows: rows, guessing: len(candidates) > 1}
		reader.misfit = syntax.read(reader)
		if reader.misfit == nil {
			reader.unsuitable = cmp.Or(reader.loop, reader.checkPremise())
		}
		readings = append(readings, reader)
	}
	return options.choose(readings)
}

func (o GraphOptions) choose(readings []*graphReader) (*Graph, error) {
	fitting := slices.DeleteFunc(slices.Clone(readings), func(r *graphReader) bool { return r.misfit != nil })
	suitable := slices.DeleteFunc(slices.Clone(fitting), func(r *graphReader) bool { return r.unsuitable != nil })
	if len(suitable) == 0 {
		return nil, o.explain(readings)
	}
	chosen := suitable[0]
	for _, other := range suitable[1:] {
		if !chosen.sameAs(other.Graph) {
			chosen.note(fmt.Sprintf("it is read as %s, but could also be %s; %s %s reads it so", chosen.syntax.describe,
				other.syntax.describe, o.Switch, other.syntax.name))
		}
	}
	for _, message := range chosen.notes {
		if o.Note != nil {
			o.Note(message)
		}
	}
	return chosen.Graph, nil
}

// explain gives the fault of each reading that the file could be meant for.
func (o GraphOptions) explain(readings []*graphReader) error {
	if len(readings) == 1 || len(readings[0].rows) == 0 {
		last := readings[len(readings)-1]
		return cmp.Or(last.checkEmpty(), last.misfit, last.unsuitable)
	}
	var faults []string
	for _, r := range readings {
		if !errors.Is(r.misfit, errUnlikely) {
			faults = append(faults, fmt.Sprintf("read as %s: %v", r.syntax.describe, cmp.Or(r.misfit, r.unsuitable)))
		}
	}
	return fmt.Errorf("%s\n  if it is meant otherwise, name its format with %s %s", strings.Join(faults, "\n  "),
		o.Switch, GraphFormats("|"))
}
