package linear

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
)

// An evaluation finds the cheapest paths among all phrases, in integers. That gives the bound, the reduced cost of each
// column, and the phrases whose reduced cost is low enough for them to become columns.

const (
	workPerSorted = 12
	workPerNode   = 20
)

// evaluator keeps its memory from one evaluation to the next.
type evaluator struct {
	index      *index.Index
	sections   []section
	workspaces []workspace
	accounts   []int32
}

type section struct {
	paths.Stretch
	rectangles []paths.Rectangle
	cheap      []matrix.Column
	ends       []reducedCostFrom // of the positions that it owns
}

// reducedCostFrom is the reduced cost of an end at a position, and at those up to the next one listed.
type reducedCostFrom struct {
	position int32
	reduced  float32
}

type workspace struct {
	paths.Workspace
	positions     []int32   // by node: the one that stands for it
	limits        []int64   // by node: the highest reduced cost of a cheap phrase that ends there
	into, onwards []bool    // by node: whether its cheapest path is listed, in each direction
	shares        []float32 // by node: of that position, or -1 if it is no column's end
}

// subject is the state of the program that is evaluated.
type subject struct {
	matrix  *matrix.Matrix
	rows    []row
	costs   []float32 // by column
	windows paths.Windows
	parsing []int32
	own     matrix.Cheapest // over the columns alone
	limit   float32         // A phrase is cheap up to this reduced cost.
}

// ownReducedCost returns a column's reduced cost if paths may use only the columns.
func (s *subject) ownReducedCost(column int32) float32 {
	return s.own.ReducedCost(s.matrix.From[column], s.matrix.To[column], s.costs[column])
}

func inPhrases(cost int64) float32 { return float32(cost) / paths.Unit }

// run finds the bound and the cheap phrases, and sets the reduced costs of the matrix's columns. It returns false if it
// was stopped.
func (p *evaluator) run(s *subject, team pace.Team) (cost int64, cheap []matrix.Column, going bool) {
	p.workspaces = append(p.workspaces, make([]workspace, team.Size()-len(p.workspaces))...)
	stretches := p.divide(s, team.Size())
	toll, work := p.distribute(s.rows)
	total := paths.Evaluation{Team: team, Windows: s.windows, Accounts: p.accounts, Cost: toll}
	total.Draw = func(worker, i int) *paths.Workspace {
		p.workspaces[worker].Rectangles = p.sections[i].rectangles
		return &p.workspaces[worker].Workspace
	}
	total.Read = func(worker, i int) int { return p.workspaces[worker].read(&p.sections[i], s, p.accounts) }
	if !team.Pace(work) || !total.Add(stretches) {
		return 0, nil, false
	}
	for i := range p.sections {
		cheap = append(cheap, p.sections[i].cheap...)
	}
	return total.Cost, cheap, true
}

func (p *evaluator) divide(s *subject, workers int) []paths.Stretch {
	var sample []int32
	skip := 0
	for i := range s.rows {
		if r := &s.rows[i]; r.paid() > 0 {
			for ; skip < len(r.Terms); skip += paths.SampleEvery {
				sample = append(sample, r.Terms[skip].Ends.First)
			}
			skip -= len(r.Terms)
		}
	}
	stretches := paths.Divide(p.index, s.parsing, s.windows, sample, workers)
	p.sections = append(p.sections, make([]section, max(0, len(stretches)-len(p.sections)))...)[:len(stretches)]
	for i, stretch := range stretches {
		p.sections[i].Stretch = stretch
		p.sections[i].rectangles = p.sections[i].rectangles[:0]
	}
	return stretches
}

// distribute gives each section the terms that have a price. The toll is what the rows' floors are worth.
func (p *evaluator) distribute(rows []row) (toll int64, work int) {
	reached := make([]int32, len(p.sections)) // by each section
	for i := range p.sections {
		reached[i] = p.sections[i].To
	}
	sections := flat.NewFinder(reached)
	earliest := make([]int32, len(p.sections)+1) // From, of each section and all later ones
	earliest[len(p.sections)] = p.index.N
	for i := len(p.sections) - 1; i >= 0; i-- {
		earliest[i] = min(earliest[i+1], p.sections[i].From)
	}
	p.accounts = p.accounts[:0]
	for i := range rows {
		r := &rows[i]
		if r.paid() == 0 {
			continue
		}
		toll += int64(r.paid()) * int64(r.Floor)
		work += workPerSorted * len(r.Terms)
		zero := int32(len(p.accounts)) + r.largest
		for coefficient := -r.largest; coefficient <= r.largest; coefficient++ {
			p.accounts = append(p.accounts, -coefficient*r.paid())
		}
		for _, t := range r.Terms {
			for k := sections.After(t.Ends.First - 1); earliest[k] < t.Ends.First; k++ {
				if s := &p.sections[k]; s.From < t.Ends.First && t.Ends.First <= s.To {
					s.rectangles = append(s.rectangles, paths.NewRectangle(t.Starts, t.Ends, zero+t.Coefficient))
				}
			}
		}
	}
	return toll, work
}

func (w *workspace) read(s *section, of *subject, accounts []int32) (work int) {
	work = w.SweepBack(&w.Layout, accounts)
	w.choosePositions(s, of.matrix)
	w.setReducedCosts(s, of)
	w.setLimits(s, of)
	return work + w.listCheap(s, of.limit) + workPerNode*int(w.Layout.Size())
}

func (w *workspace) setReducedCosts(s *section, of *subject) {
	m := of.matrix
	l := &w.Layout
	for j, to := m.EndingIn(s.Owned); j < to; j++ {
		c := &m.Columns[j]
		start, end := w.NodeAt(l, c.Start), w.NodeAt(l, c.End)
		c.ReducedCost = max(0, of.costs[j]+inPhrases(w.Costs[start]+w.Onwards(end)))
		c.Spare = end-start > shortPhrase || w.positions[start] != c.Start || w.positions[end] != c.End
	}
	s.ends = s.ends[:0]
	for node, last := w.NodeAt(l, s.Owned.First), w.NodeAt(l, s.Owned.Last); node <= last; node++ {
		s.ends = append(s.ends, reducedCostFrom{max(l.Firsts[node], s.Owned.First), inPhrases(w.ReducedCost(node))})
	}
}

// dearestBetween returns the position in (before, after] around which ends have the highest reduced cost. A path cannot
// cheaply move an end across it.
func (p *evaluator) dearestBetween(before, after int32) (dearest int32) {
	if after == before+1 {
		return after
	}
	dearest = after
	highest := float32(-1)
	previous := float32(0)
	first, _ := slices.BinarySearchFunc(p.sections, before, func(s section, position int32) int {
		return int(s.Owned.Last - position)
	})
	for k := first; k < len(p.sections) && p.sections[k].Owned.First <= after; k++ {
		ends := p.sections[k].ends
		from, to := flat.PlacesBetween(ends, before+1, after, func(e reducedCostFrom) int32 { return e.position })
		if from > 0 {
			previous = ends[from-1].reduced
		}
		for _, e := range ends[from:to] {
			if previous+e.reduced > highest {
				highest = previous + e.reduced
				dearest = e.position
			}
			previous = e.reduced
		}
	}
	return dearest
}
