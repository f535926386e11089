package counts

import (
	"slices"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/paths"
)

// Making ends of a model, which tells only in which cell each lies. Each goes as far into its cell as it legally can.
// One that has no legal place goes into the middle, so that its range halves the cell.

// Placing an end passes over copies that have more sources than this.
const placedSources = 16

// cells lists where each end of the engine's model may be: at its latest place, or earlier as long as it passes no edge
// of an interval.
func (c *counter) cells() (cells []paths.Span) {
	v := &c.forwards
	for end := int32(1); v.latest[end] != unlimited; end++ {
		last := v.latest[end]
		if last == v.latest[end-1] {
			continue
		}
		edge := v.byStart[firstFrom(v.byStart, last)-1].position
		if stops := firstFrom(v.byStop, last); stops > 0 {
			edge = max(edge, v.byStop[stops-1].position)
		}
		cells = append(cells, paths.Span{First: edge + 1, Last: last})
	}
	return cells
}

type placer struct {
	index      *index.Index
	successors *growing.Successors
	parsing    *growing.Parsing // which need not be legal
}

func newPlacer(x *index.Index) *placer {
	return &placer{index: x, successors: growing.NewSuccessors(x, placedSources), parsing: growing.New(x, 0)}
}

// place returns an end in each cell, and the places of those whose phrases are not legal.
func (p *placer) place(cells []paths.Span) (ends []int32, illegal []int) {
	p.parsing.Clear()
	for i, cell := range cells {
		e := p.furthestLegal(cell)
		if e == 0 {
			last := max(cell.First, min(cell.Last, p.index.Furthest(p.parsing.Last)))
			e = last - (last-cell.First)/2
		}
		if !p.parsing.Allow(p.parsing.Last, e) {
			illegal = append(illegal, i)
		}
		p.parsing.Append(e)
	}
	return slices.Clone(p.parsing.Ends), illegal
}

// furthestLegal returns 0 if it finds no end.
func (p *placer) furthestLegal(cell paths.Span) (furthest int32) {
	if p.parsing.Allow(p.parsing.Last, cell.Last) {
		return cell.Last
	}
	for _, e := range p.successors.Append(nil, p.parsing, nil) {
		if cell.Has(e) {
			furthest = max(furthest, e)
		}
	}
	return furthest
}

// takeWork returns the work since the last call.
func (p *placer) takeWork() int {
	work := p.successors.Work + p.parsing.Work
	p.successors.Work = 0
	p.parsing.Work = 0
	return work
}
