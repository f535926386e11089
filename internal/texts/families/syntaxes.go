package families

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lzend/lzend/internal/files/safe"
)

// errUnlikely is the misfit of a format that nothing in the file suggests.
var errUnlikely = errors.New("nothing suggests this format")

// graphReader is one reading of a file.
type graphReader struct {
	*Graph
	syntax   graphSyntax
	text     string
	rows     []row
	guessing bool
	declared bool // the vertices are fixed
	listed   int  // edges, with repeats
	notes    []string

	misfit     error // the file is not in this format
	loop       error
	unsuitable error // it is, but the reduction does not take the graph
}

func (r *graphReader) note(message string) {
	if !slices.Contains(r.notes, message) {
		r.notes = append(r.notes, message)
	}
}

func (r *graphReader) unlikely(err error) error {
	if r.guessing {
		return errUnlikely
	}
	return err
}

func (r *graphReader) checkEmpty() error {
	if len(r.rows) == 0 {
		return errors.New("it has no edges")
	}
	return nil
}

func (r *graphReader) declare(at row, first, vertices int) error {
	r.declared = true
	if vertices > mostEdges {
		return fmt.Errorf("line %d: the limit is %d vertices", at.line, mostEdges)
	}
	for v := range vertices {
		r.vertex(strconv.Itoa(first + v))
	}
	return nil
}

// plainName makes 01, 1.0 and 1e+00 the vertex 1.
func plainName(name string) string {
	if number, err := strconv.Atoi(name); err == nil {
		return strconv.Itoa(number)
	}
	if number, err := strconv.ParseFloat(name, 64); err == nil && number == float64(int32(number)) &&
		(strings.Contains(name, ".0") || strings.Contains(strings.ToLower(name), "e+")) {
		return strconv.Itoa(int(number))
	}
	return name
}

func (r *graphReader) edge(line int, names ...string) error {
	var ends [2]int
	for i := range ends {
		name := plainName(names[i])
		if _, known := r.numbers[name]; r.declared && !known {
			return fmt.Errorf("line %d: vertex %.40s is not among the %d that are announced", line, name, len(r.names))
		}
		ends[i] = r.vertex(name)
	}
	r.listed++
	if ends[0] == ends[1] {
		r.loop = cmp.Or(r.loop, fmt.Errorf("line %d: vertex %.40s has a loop, "+
			"and the reduction needs a graph without loops", line, names[0]))
	} else if r.join(ends[0], ends[1]); len(r.edges) > mostEdges {
		return fmt.Errorf("line %d: the limit is %d edges", line, mostEdges)
	}
	return nil
}

// weightedEdges takes rows of two vertices, which all have the same number of weights.
func (r *graphReader) weightedEdges(rows []row) error {
	for _, at := range rows {
		if len(at.fields) < 2 || len(at.fields) != len(rows[0].fields) ||
			slices.ContainsFunc(at.fields[2:], func(f string) bool { return f != "{}" && !isNumber(f) }) {
			return at.unexpected("an edge, `u v`, with as many weights as the others")
		}
		if len(at.fields) > 2 && at.fields[2] != "{}" {
			r.note("what follows the two vertices of an edge is taken for its weight, and ignored")
		}
		if err := r.edge(at.line, at.fields...); err != nil {
			return err
		}
	}
	return nil
}

// checkCount allows for files that count an edge which is listed in both directions once or twice.
func (r *graphReader) checkCount(announced int) error {
	if r.listed < announced && 2*len(r.edges) != announced {
		return fmt.Errorf("it announces %s, but lists %d", safe.Count(announced, "edge"), r.listed)
	}
	return nil
}

func (r *graphReader) dimacs() error {
	var edges []row
	announced := 0
	for _, at := range r.rows {
		switch rest := (row{at.line, at.fields[1:]}); at.fields[0] {
		case "c":
		case "n":
			r.note("the weights of vertices are ignored")
		case "p":
			counts := row{fields: at.fields[min(2, len(at.fields)):]}.counts()
			if len(counts) != 2 || r.declared || len(edges) > 0 {
				return at.unexpected("one line `p edge VERTICES EDGES`, before the edges")
			}
			if err := r.declare(at, 1, counts[0]); err != nil {
				return err
			}
			announced = counts[1]
		case "e", "a":
			edges = append(edges, rest)
		default:
			edges = append(edges, at)
		}
	}
	if err := r.weightedEdges(edges); err != nil {
		return err
	}
	return r.checkCount(announced)
}

func (r *graphReader) matrixMarket() error {
	if banner, _, _ := strings.Cut(r.text, "\n"); strings.Contains(strings.ToLower(banner), " array ") {
		return errors.New("it is a dense array; save the matrix in coordinate format")
	}
	if len(r.rows) == 0 {
		return r.checkEmpty()
	}
	counts := r.rows[0].counts()
	if len(counts) != 3 || counts[0] != counts[1] {
		return r.rows[0].unexpected("the size of a square matrix, `N N ENTRIES`")
	}
	if entries := len(r.rows) - 1; entries != counts[2] {
		return fmt.Errorf("its size line announces %d as the number of entries, but there are %d", counts[2], entries)
	}
	if err := r.declare(r.rows[0], 1, counts[0]); err != nil {
		return err
	}
	return r.weightedEdges(r.rows[1:])
}

// sizeLine returns a first row of N, M and up to so many more numbers, if N and M could be the size
// of a graph of about this file's length.
func (r *graphReader) sizeLine(more int) ([]int, error) {
	if len(r.rows) == 0 {
		return nil, r.checkEmpty()
	}
	counts := r.rows[0].counts()
	if len(counts) < 2 || len(counts) > 2+more || r.guessing && (counts[0] < 3 || counts[1] < counts[0]-1) {
		return nil, r.unlikely(r.rows[0].unexpected("the numbers of vertices and edges"))
	}
	return counts, nil
}

func (r *graphReader) counted() error {
	counts, err := r.sizeLine(0)
	if err != nil {
		return err
	}
	edges := r.rows[1:]
	first := 1
	if len(edges) != counts[1] && len(edges) != 2*counts[1] {
		return fmt.Errorf("it announces %s, but lists %d", safe.Count(counts[1], "edge"), len(edges))
	}
	if slices.ContainsFunc(edges, func(at row) bool {
		return slices.Contains(at.fields[:min(2, len(at.fields))], "0")
	}) {
		first = 0
	}
	if len(edges) > 0 && isNumber(edges[0].fields[0]) {
		err = r.declare(r.rows[0], first, counts[0])
	}
	if err := cmp.Or(err, r.weightedEdges(edges)); err != nil {
		return err
	}
	if len(r.names) != counts[0] || len(edges) != counts[1] && len(r.edges) != counts[1] {
		return fmt.Errorf("it announces the size %d %d, but has %d %d", counts[0], counts[1], len(r.names),
			len(r.edges))
	}
	return nil
}

// metis has a line of neighbours for each vertex. The digits of a third number say whether each
// line starts with a size, whether it goes on with weights, and whether each neighbour has one.
func (r *graphReader) metis() error {
	counts, err := r.sizeLine(2)
	if err != nil {
		return err
	}
	counts = append(counts, []int{0, 1}[len(counts)-2:]...)
	skipped := counts[2]/100%10 + counts[2]/10%10*min(counts[3], mostEdges)
	stride := 1 + counts[2]%10
	if err := r.declare(r.rows[0], 1, counts[0]); err != nil || stride > 2 {
		return r.unlikely(cmp.Or(err, r.rows[0].unexpected("a format of the digits 0 and 1")))
	}
	if counts[2] > 0 {
		r.note("its weights are ignored")
	}
	lists := r.withBlankLines()[1:]
	if len(lists) > counts[0] {
		return r.unlikely(fmt.Errorf("it has more lines than its %d vertices", counts[0]))
	}
	for v, at := range lists {
		for k := skipped; k < len(at.fields); k += stride {
			if err := r.edge(at.line, strconv.Itoa(v+1), at.fields[k]); err != nil {
				return err
			}
		}
	}
	if r.loop != nil || len(r.edges) != counts[1] || r.listed != 2*counts[1] {
		return fmt.Errorf("its lines do not list %s from both ends", safe.Count(counts[1], "edge"))
	}
	return nil
}

// withBlankLines counts an empty line between rows as one, as METIS does for a vertex without edges.
func (r *graphReader) withBlankLines() (rows []row) {
	lines := strings.Split(r.text, "\n")
	for i, at := range r.rows {
		for line := r.rows[max(0, i-1)].line + 1; line < at.line; line++ {
			if strings.TrimSpace(lines[line-1]) == "" {
				rows = append(rows, row{line: line})
			}
		}
		rows = append(rows, at)
	}
	return rows
}

// adjacency is guessed only where each edge is listed from both ends, or as NetworkX writes it: with a line
// for each vertex, and nothing after the last. A stray field in a list of edges must not pass for a neighbour.
func (r *graphReader) adjacency() error {
	heads := map[string]bool{}
	for _, at := range r.rows {
		if slices.ContainsFunc(at.fields, func(field string) bool {
			return field == "{}" || strings.HasSuffix(field, ":")
		}) {
			return r.unlikely(at.unexpected("a vertex and its neighbours, written as on the other lines"))
		}
		if heads[at.fields[0]] && r.guessing {
			return errUnlikely
		}
		heads[at.fields[0]] = true
		r.vertex(plainName(at.fields[0]))
		for _, neighbour := range at.fields[1:] {
			if err := r.edge(at.line, at.fields[0], neighbour); err != nil {
				return r.unlikely(err)
			}
		}
	}
	listedOnce := r.listed == len(r.edges) && len(r.names) == len(r.rows) && len(r.rows) > 0 &&
		len(r.rows[len(r.rows)-1].fields) == 1
	if r.guessing && (r.loop != nil || r.listed != 2*len(r.edges) && !listedOnce) {
		return errUnlikely
	}
	return nil
}
