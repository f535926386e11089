package families

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/lzend/lzend/internal/files/textfile"
)

const (
	mostEdges        = 200_000
	largestGraphFile = 1 << 24
)

// Graph is simple and undirected. Its edges are numbered in order of first mention.
type Graph struct {
	names    []string
	numbers  map[string]int
	edges    [][2]int
	known    map[[2]int]bool
	incident [][]int // by vertex: its edges
}

func newGraph() *Graph { return &Graph{numbers: map[string]int{}, known: map[[2]int]bool{}} }

func (g *Graph) vertex(name string) int {
	number, known := g.numbers[name]
	if !known {
		number = len(g.names)
		g.numbers[name], g.names, g.incident = number, append(g.names, name), append(g.incident, nil)
	}
	return number
}

func (g *Graph) join(u, v int) {
	if edge := [2]int{min(u, v), max(u, v)}; !g.known[edge] {
		g.incident[u], g.incident[v] = append(g.incident[u], len(g.edges)), append(g.incident[v], len(g.edges))
		g.known[edge], g.edges = true, append(g.edges, edge)
	}
}

// In an edge list, c, e and p may be vertices, so DIMACS is told by the length of its lines.
var dimacsLine = regexp.MustCompile(`(?m)^[ \t]*(p[ \t]+\w+|e)[ \t]+\d+[ \t]+\d+`)

type graphReader struct {
	*Graph
	dimacs    bool
	declared  bool // by a p line
	announced int
	listed    int
}

// ReadGraph reads DIMACS or a list of edges, and refuses a graph outside the theorem's premise.
func ReadGraph(r io.Reader) (*Graph, error) {
	data, err := textfile.ReadAll(r, largestGraphFile)
	if err != nil {
		return nil, err
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
	reader := &graphReader{Graph: newGraph(), dimacs: dimacsLine.MatchString(text)}
	for number, line := range strings.Split(text, "\n") {
		if comment := strings.IndexAny(line, "#%"); comment >= 0 {
			line = line[:comment]
		}
		words := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;\"\x1a", r) })
		if err := reader.line(words); err != nil {
			return nil, fmt.Errorf("line %d: %w", number+1, err)
		}
	}
	// Files count an edge that is listed in both directions once or twice.
	if reader.declared && reader.listed < reader.announced && 2*len(reader.edges) != reader.announced {
		return nil, fmt.Errorf("the p line announces %d edges, but only %d are listed", reader.announced, reader.listed)
	}
	return reader.Graph, reader.checkPremise()
}

func (r *graphReader) line(words []string) error {
	switch {
	case len(words) == 0, words[0] == "c" && (r.dimacs || len(words) != 2 && words[len(words)-1] != "{}"):
		return nil
	case r.dimacs && words[0] == "p":
		return r.problem(words)
	case r.dimacs && words[0] == "e":
		words = words[1:]
	case len(words) == 3 && words[2] == "{}": // NetworkX's empty attributes
		words = words[:2]
	}
	if len(words) != 2 {
		return fmt.Errorf("expected an edge, `u v` or `e u v`, found %.40q", strings.Join(words, " "))
	}
	var ends [2]int
	for i, name := range words {
		if number, err := strconv.Atoi(name); err == nil {
			name = strconv.Itoa(number)
		}
		if _, known := r.numbers[name]; r.declared && !known {
			return fmt.Errorf("vertex %.40s is not among the p line's 1 to %d", name, len(r.names))
		}
		ends[i] = r.vertex(name)
	}
	if ends[0] == ends[1] {
		return fmt.Errorf("vertex %.40s has a loop, and the reduction needs a graph without loops", words[0])
	}
	r.listed++
	if r.join(ends[0], ends[1]); len(r.edges) > mostEdges {
		return fmt.Errorf("the limit is %d edges", mostEdges)
	}
	return nil
}

func (r *graphReader) problem(words []string) error {
	if len(words) != 4 || len(r.names) > 0 {
		return errors.New("expected one line `p edge VERTICES EDGES`, before the edges")
	}
	vertices, err := strconv.Atoi(words[2])
	if err == nil {
		r.announced, err = strconv.Atoi(words[3])
	}
	if r.declared = true; err != nil || vertices < 0 || vertices > mostEdges {
		return fmt.Errorf("expected `p edge VERTICES EDGES` with at most %d vertices", mostEdges)
	}
	for v := range vertices {
		r.vertex(strconv.Itoa(v + 1))
	}
	return nil
}

func (g *Graph) checkPremise() error {
	if len(g.names) == 0 {
		return errors.New("it has no edges")
	}
	for v, edges := range g.incident {
		if len(edges) < 2 {
			return fmt.Errorf("vertex %.40s has degree %d, and the reduction needs at least 2", g.names[v], len(edges))
		}
	}
	reached := make([]bool, len(g.names))
	reached[0] = true
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, edge := range g.incident[queue[0]] {
			if other := g.edges[edge][0] + g.edges[edge][1] - queue[0]; !reached[other] {
				reached[other], queue = true, append(queue, other)
			}
		}
	}
	if v := slices.Index(reached, false); v >= 0 {
		return fmt.Errorf("vertex %.40s is not connected to vertex %.40s, and the reduction needs a connected graph", g.names[v], g.names[0])
	}
	return nil
}
