// Package matrix is where the parts of the linear program meet. A column is a phrase, and a row an
// inequality about all phrases. A Matrix is what the rows say about some of the columns.
package matrix

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
)

const (
	termsPerTask  = 1 << 15
	workPerColumn = 15
	workPerTerm   = 12
	workPerEntry  = 8
)

// Term gives a coefficient to each phrase of a rectangle, whose last start is before its first end.
type Term struct {
	Starts, Ends paths.Span
	Coefficient  int32
}

// Row says that the coefficients of a parsing's phrases add up to at least the floor.
type Row struct {
	Terms []Term
	Floor int32
}

// Column is a phrase, and how much of it is taken.
type Column struct {
	Start, End  int32
	Share       float32
	Idle        int32   // rounds in which it had no use
	Spare       bool    // Many phrases may cost the same, so being cheap is no reason to keep it.
	ReducedCost float32 // The cheapest path through it costs this much more than the cheapest of all.
}

// Entry is a term's coefficient for one column.
type Entry struct{ Column, Coefficient int32 }

// Graph has a node for each position at which a column starts or ends.
type Graph struct {
	Positions []int32 // by node
	From, To  []int32 // by column: nodes
	FirstInto []int32 // by node, and one past the last: the first column that ends there
	nodes     bitset.Sparse
}

// NewGraph takes columns in the order of their ends, and then of their starts. They must lead to the text's end.
func NewGraph(columns []Column) *Graph {
	g := &Graph{From: make([]int32, len(columns)), To: make([]int32, len(columns))}
	g.nodes.Reset(columns[len(columns)-1].End + 1)
	for _, c := range columns {
		g.nodes.Add(c.Start)
		g.nodes.Add(c.End)
	}
	g.Positions = g.nodes.AppendTo(make([]int32, 0, g.nodes.Count()), 0)
	g.FirstInto = make([]int32, len(g.Positions)+1)
	for j, c := range columns {
		g.From[j] = g.nodes.Below(c.Start)
		g.To[j] = g.nodes.Below(c.End)
		g.FirstInto[g.To[j]+1]++
	}
	for node := range g.Positions {
		g.FirstInto[node+1] += g.FirstInto[node]
	}
	return g
}

// NodeFrom is the first node at or after a position.
func (g *Graph) NodeFrom(position int32) int32 { return g.nodes.Below(position) }

// EndingIn returns the range of the columns that end within a span. It excludes the column to.
func (g *Graph) EndingIn(ends paths.Span) (from, to int32) {
	return g.FirstInto[g.NodeFrom(ends.First)], g.FirstInto[g.NodeFrom(ends.Last+1)]
}

// Matrix is sparse, and stored by rows.
type Matrix struct {
	*Graph
	Columns []Column
	Entries [][]Entry // by row
	Floors  []int32   // by row
	Size    int64     // entries in all
}

// New takes columns as NewGraph does. It returns nil if it was stopped, or if there are too many entries.
func New(columns []Column, rows []Row, mostEntries int64, team pace.Team) *Matrix {
	m := &Matrix{
		Graph: NewGraph(columns), Columns: columns, Entries: make([][]Entry, len(rows)),
		Floors: make([]int32, len(rows)),
	}
	firsts := []int{0}
	terms := 0
	for i, row := range rows {
		m.Floors[i] = row.Floor
		terms += len(row.Terms)
		if terms >= termsPerTask || i+1 == len(rows) {
			firsts = append(firsts, i+1)
			terms = 0
		}
	}
	buffers := make([][]Entry, team.Size())
	var entries atomic.Int64
	going := team.Pace(workPerColumn*len(columns)) && team.Each(len(firsts)-1, func(worker, task int) (work int) {
		for i := firsts[task]; i < firsts[task+1] && entries.Load() <= mostEntries; i++ {
			buffers[worker] = m.AppendEntries(buffers[worker][:0], rows[i].Terms)
			m.Entries[i] = slices.Clone(buffers[worker])
			entries.Add(int64(len(m.Entries[i])))
			work += workPerTerm*len(rows[i].Terms) + workPerEntry*len(m.Entries[i])
		}
		return work
	})
	m.Size = entries.Load()
	if !going || m.Size > mostEntries {
		return nil
	}
	return m
}

// AppendEntries lists the columns that some terms hold.
func (m *Matrix) AppendEntries(entries []Entry, terms []Term) []Entry {
	for i := range terms {
		t := &terms[i]
		for j, to := m.EndingIn(t.Ends); j < to; j++ {
			if t.Starts.Has(m.Columns[j].Start) {
				entries = append(entries, Entry{j, t.Coefficient})
			}
		}
	}
	return entries
}

// Sum adds up entries at the columns' shares.
func (m *Matrix) Sum(entries []Entry) (sum float32) {
	for _, e := range entries {
		sum += float32(e.Coefficient) * m.Columns[e.Column].Share
	}
	return sum
}

// Surplus is how far the shares exceed a row's floor.
func (m *Matrix) Surplus(row int) float32 { return m.Sum(m.Entries[row]) - float32(m.Floors[row]) }

// Costs is what each column costs, in phrases, if the rows have these prices.
func (m *Matrix) Costs(prices []float32) []float32 {
	costs := slices.Repeat([]float32{1}, len(m.Columns))
	for i, price := range prices {
		if price == 0 {
			continue
		}
		for _, e := range m.Entries[i] {
			costs[e.Column] -= price * float32(e.Coefficient)
		}
	}
	return costs
}

// Cheapest holds the cheapest paths over the columns of a graph.
type Cheapest struct {
	To, From []float64 // by node: the cost of the path up to it, and on from it
}

// Cheapest takes the cost of each column.
func (g *Graph) Cheapest(costs []float32) Cheapest {
	c := Cheapest{To: slices.Repeat([]float64{math.MaxFloat32}, len(g.Positions))}
	c.From = slices.Clone(c.To)
	c.To[0] = 0
	c.From[len(c.From)-1] = 0
	for j, cost := range costs {
		c.To[g.To[j]] = min(c.To[g.To[j]], c.To[g.From[j]]+float64(cost))
	}
	for j, cost := range slices.Backward(costs) {
		c.From[g.From[j]] = min(c.From[g.From[j]], c.From[g.To[j]]+float64(cost))
	}
	return c
}

// ReducedCost returns how much more than the cheapest path it costs to take a column between two nodes.
func (c Cheapest) ReducedCost(from, to int32, cost float32) float32 {
	return float32(c.To[from] + float64(cost) + c.From[to] - c.From[0])
}
