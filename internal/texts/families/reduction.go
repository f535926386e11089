package families

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/lzend/lzend/parsing"
)

// Reduce returns W_G of the paper's Section 3 as tokens: v1, v2, … for the vertices, e1, e2, … for
// the edges, $, and #1, #2, … for the symbols that occur once. Its optimum is 13n + 22m + τ.
func (g *Graph) Reduce() ([]byte, error) {
	var text []byte
	unique := 0
	// In a pattern, v and e stand for the given vertex and edge, and each # for a new symbol.
	write := func(pattern string, vertex, edge int) {
		for _, symbol := range []byte(pattern) {
			text = append(text, ' ', symbol)
			switch symbol {
			case 'v':
				text = strconv.AppendInt(text, int64(vertex+1), 10)
			case 'e':
				text = strconv.AppendInt(text, int64(edge+1), 10)
			case '#':
				unique++
				text = strconv.AppendInt(text, int64(unique), 10)
			}
		}
	}
	forEdgesAt := func(vertex int, pattern string) {
		for _, edge := range g.incident[vertex] {
			write(pattern, vertex, edge)
		}
	}
	for vertex := range g.incident { // P_i, with X_i and Y_i
		write("vvv#vv$#v$$#", vertex, 0)
		forEdgesAt(vertex, "v$e#")
		forEdgesAt(vertex, "eev#")
	}
	for edge := range g.edges { // Q_j
		write("eee#", 0, edge)
	}
	for vertex := range g.incident { // R_i
		write("vvvv$", vertex, 0)
		forEdgesAt(vertex, "eeevv$")
		write("$#", vertex, 0)
	}
	for edge := range g.edges { // S_j
		write("$eee#", 0, edge)
	}
	if len(text) > parsing.MaxBytes {
		return nil, fmt.Errorf("the graph's text has %d bytes, and the limit is %d", len(text), parsing.MaxBytes)
	}
	return []byte(strings.TrimPrefix(string(text), " ")), nil
}

// reduceCubicGraph takes a cycle, and joins its vertices in random pairs. A pair of neighbours
// adds no edge.
func reduceCubicGraph(vertices int, seed uint64) ([]byte, error) {
	if vertices < 3 || vertices > mostEdges/2 {
		return nil, fmt.Errorf("a graph must have from 3 to %d vertices", mostEdges/2)
	}
	g := newGraph()
	source := rand.NewPCG(seed, 0)
	shuffled := make([]int, vertices)
	for v := range shuffled {
		g.join(g.vertex(strconv.Itoa(v)), g.vertex(strconv.Itoa((v+1)%vertices)))
		other := below(source, v+1)
		shuffled[v] = shuffled[other]
		shuffled[other] = v
	}
	for i := 0; i+1 < vertices; i += 2 {
		g.join(shuffled[i], shuffled[i+1])
	}
	return g.Reduce()
}
