package linear

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/base/radix"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/paths"
)

// The columns are in the order of their ends, and then of their starts. Each lies on a path through the
// whole text. Those of a parsing are always among them, so the program always has a solution.

const (
	// A phrase becomes a column below the first of these reduced costs, and a column is idle above the second. Cuts
	// take phrases into account up to the third.
	enteringCost = 0.003
	leavingCost  = 0.015
	nearCost     = 0.3
	// A share up to this counts as none.
	noShare = 0.001
	// An idle column stays for this many rounds. It may be holding a price down, which would rise again without it.
	mostIdleRounds = 4

	workPerRenewed = 100
	// A column, and an entry of the matrix, are held by lists, by two matrices and by the optimiser.
	bytesPerColumn = 300
	bytesPerEntry  = 32
)

// renewMatrix takes ever fewer of the columns that could enter, the cheapest first, until the matrix fits the memory.
// It returns nil if it was stopped, or if not even the columns in use fit.
func (p *Program) renewMatrix(parsing []int32) *matrix.Matrix {
	staying := where(p.columns, func(c matrix.Column) bool { return c.Idle <= mostIdleRounds })
	entering := where(p.last.cheap, func(c matrix.Column) bool { return c.ReducedCost < enteringCost })
	for {
		all := merged(staying, entering, phrasesOf(parsing, 0))
		p.columns = connected(allowed(all, p.windows))
		p.team.Pace(workPerRenewed * len(all))
		if m := p.fittingMatrix(p.columns); m != nil || !p.team.Pace(0) {
			return m
		}
		switch used := where(staying, func(c matrix.Column) bool { return c.Share > noShare }); {
		case len(entering) > 0:
			slices.SortStableFunc(entering, func(a, b matrix.Column) int {
				return cmp.Compare(a.ReducedCost, b.ReducedCost)
			})
			entering = entering[:len(entering)/4]
		case len(used) < len(staying):
			staying = used
		default:
			return nil
		}
	}
}

func matrixBytes(m *matrix.Matrix) int64 {
	return bytesPerColumn*int64(len(m.Columns)) + bytesPerEntry*m.Size
}

// fittingMatrix returns nil if it was stopped, or if the matrix would not fit beside the rows.
func (p *Program) fittingMatrix(columns []matrix.Column) *matrix.Matrix {
	room := p.memory - p.bytes() - bytesPerColumn*int64(len(columns))
	if room < 0 {
		return nil
	}
	return matrix.New(columns, p.inequalities(), room/bytesPerEntry, p.team)
}

// ageColumns counts an idle round for each column that has no share, and is not cheap even among the columns alone.
func (s *subject) ageColumns() {
	m := s.matrix
	for j := range m.Columns {
		c := &m.Columns[j]
		c.Idle++
		if c.Share > noShare || !c.Spare && min(c.ReducedCost, s.ownReducedCost(int32(j))) < leavingCost {
			c.Idle = 0
		}
	}
}

// allowed drops the columns that the windows rule out.
func allowed(columns []matrix.Column, windows paths.Windows) []matrix.Column {
	earliest := int32(0)
	return slices.DeleteFunc(columns, func(c matrix.Column) bool {
		for len(windows) > 0 && windows[0].End <= c.End {
			earliest = windows[0].Start
			windows = windows[1:]
		}
		return c.Start < earliest
	})
}

func phrasesOf(ends []int32, share float32) []matrix.Column {
	columns := make([]matrix.Column, len(ends))
	start := int32(0)
	for i, e := range ends {
		columns[i] = matrix.Column{Start: start, End: e, Share: share}
		start = e
	}
	return columns
}

// merged sorts columns, and joins those of the same phrase. They keep the highest share and the least reduced cost.
func merged(lists ...[]matrix.Column) []matrix.Column {
	all := slices.Concat(lists...)
	keys := make([]uint64, len(all))
	for j, c := range all {
		keys[j] = radix.Pair(c.End, int32(j))
	}
	columns := make([]matrix.Column, 0, len(all))
	for _, key := range radix.SortByHigh(keys, nil) {
		c := all[radix.Low(key)]
		at := len(columns)
		for at > 0 && columns[at-1].End == c.End && columns[at-1].Start > c.Start {
			at--
		}
		if at > 0 && columns[at-1].End == c.End && columns[at-1].Start == c.Start {
			same := &columns[at-1]
			same.Share = max(same.Share, c.Share)
			same.Idle = min(same.Idle, c.Idle)
			same.ReducedCost = min(same.ReducedCost, c.ReducedCost)
			continue
		}
		columns = slices.Insert(columns, at, c)
	}
	return columns
}

// connected drops the columns that lie on no path through the whole text.
func connected(columns []matrix.Column) []matrix.Column {
	g := matrix.NewGraph(columns)
	reached := make([]bool, len(g.Positions))
	leading := make([]bool, len(g.Positions))
	reached[0] = true
	leading[len(leading)-1] = true
	for j := range columns {
		reached[g.To[j]] = reached[g.To[j]] || reached[g.From[j]]
	}
	for j := range slices.Backward(columns) {
		leading[g.From[j]] = leading[g.From[j]] || leading[g.To[j]]
	}
	kept := columns[:0]
	for j, c := range columns {
		if reached[g.From[j]] && leading[g.To[j]] {
			kept = append(kept, c)
		}
	}
	return kept
}

func where(columns []matrix.Column, wanted func(matrix.Column) bool) []matrix.Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c matrix.Column) bool { return !wanted(c) })
}

// sharesOf adds up the columns that end at each position, and lists those with at least so much.
func sharesOf(columns []matrix.Column, least float32) (shares []paths.Share) {
	sum := float32(0)
	for j, c := range columns {
		sum += c.Share
		if j+1 < len(columns) && columns[j+1].End == c.End {
			continue
		}
		if sum >= least {
			shares = append(shares, paths.Share{Position: c.End, Value: min(sum, 1)})
		}
		sum = 0
	}
	return shares
}
