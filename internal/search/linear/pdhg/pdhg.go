// Package pdhg moves the shares and prices of a matrix towards their optimum, by the primal-dual hybrid
// gradient method with reflected Halpern steps.
//
// An iteration lowers each share by its reduced cost, and then raises each price by its row's violation.
// That the shares are a flow is enforced by a potential at each node. A gradient step would carry a
// potential's news one node on in each iteration, which fails where a chain of thousands of short phrases
// runs beside one long phrase. So potentials take an exact step; see laplacian.go.
//
// Nothing here has to be right: a bound is only ever taken from a cheapest path, in integers.
package pdhg

import (
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/pace"
)

const (
	// A task has about so many columns, or entries. Fewer cost more in handing out, and more leave a core idle.
	columnsPerTask = 2048
	entriesPerTask = 8192

	workPerColumn = 4
	workPerEntry  = 1
	workPerLink   = 3
	workPerRow    = 3
	// Setting up costs as much as so many iterations.
	setUpIterations = 20
)

// entry is an entry of the matrix as a task uses it: its value times a source is added to a target of the task's own.
// Neighbouring entries have different targets, so that they need not wait for each other.
type entry struct {
	target, source int32
	value          float32
}

type solver struct {
	blocks []*block
	bands  []*band
	// Each side sees the other's next value, extrapolated for the shares.
	shares, prices []float32
}

// Solve makes so many iterations from the matrix's shares and from prices, and updates both. No price
// rises above the highest. It returns false if it was stopped.
func Solve(m *matrix.Matrix, prices, highest []float32, iterations int, team pace.Team) bool {
	s := setUp(m, prices, highest, team)
	if s == nil {
		return false
	}
	for k := range iterations {
		// Halpern's anchor pulls back to the start, ever less. That turns circling into converging.
		anchor := 1 / float32(k+2)
		if k+1 == iterations {
			s.copyShares(m)
		}
		going := team.Each(len(s.blocks), func(_, i int) int { return s.blocks[i].move(s.prices, anchor) }) &&
			team.Each(len(s.bands), func(_, i int) int { return s.bands[i].move(s.shares, anchor) })
		if !going {
			return false
		}
	}
	for j, reflected := range s.shares {
		m.Columns[j].Share = max(0, (m.Columns[j].Share+reflected)/2)
	}
	for _, b := range s.bands {
		for i, r := range b.rows {
			prices[b.first+i] = r.latest
		}
	}
	return true
}

// copyShares comes before the last iteration, whose result is halfway from there to the reflected shares.
func (s *solver) copyShares(m *matrix.Matrix) {
	for _, b := range s.blocks {
		for j, c := range b.columns {
			m.Columns[b.first+j].Share = c.share
		}
	}
}

func accumulate(targets []float32, entries []entry, sources []float32) {
	for _, e := range entries {
		targets[e.target] += e.value * sources[e.source]
	}
}
