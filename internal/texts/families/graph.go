package families

import (
	"errors"
	"fmt"
	"slices"
)

const mostEdges = 200_000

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
		g.numbers[name] = number
		g.names = append(g.names, name)
		g.incident = append(g.incident, nil)
	}
	return number
}

func (g *Graph) join(u, v int) {
	if edge := [2]int{min(u, v), max(u, v)}; !g.known[edge] {
		g.incident[u] = append(g.incident[u], len(g.edges))
		g.incident[v] = append(g.incident[v], len(g.edges))
		g.known[edge] = true
		g.edges = append(g.edges, edge)
	}
}

// sameAs reports whether two graphs have the same edges between the same names.
func (g *Graph) sameAs(other *Graph) bool {
	return len(g.names) == len(other.names) && len(g.edges) == len(other.edges) &&
		!slices.ContainsFunc(g.edges, func(edge [2]int) bool {
			u, knowsU := other.numbers[g.names[edge[0]]]
			v, knowsV := other.numbers[g.names[edge[1]]]
			return !knowsU || !knowsV || !other.known[[2]int{min(u, v), max(u, v)}]
		})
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
				reached[other] = true
				queue = append(queue, other)
			}
		}
	}
	if v := slices.Index(reached, false); v >= 0 {
		return fmt.Errorf("vertex %.40s is not connected to vertex %.40s, and the reduction needs a connected graph",
			g.names[v], g.names[0])
	}
	return nil
}
