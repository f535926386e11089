package linear

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

const (
	// A phrase may pay or earn at most this many phrases from one row. The checker allows twice that.
	highestAmount = 64
	// The price of a row with few terms may rise by this much in one round.
	mostRise = 0.2
	fewTerms = 32
	// A row is idle if it has no price and, if it is a range, at least this surplus.
	idleSurplus = 0.02
	// An idle row stays for this many rounds.
	idleRowRounds = 4

	rowsPerTask    = 256
	workPerNewTerm = 60
	bytesPerRow    = 200
	// A term is held by its row, and by a section during an evaluation.
	bytesPerTerm = 44
)

// origin says why a row holds. It outlives the row while a cut needs it.
type origin struct {
	extent ranges.Extent // of a range or a stair
	of     []*origin     // of a cut
	flips  []int32
	rank   int32 // of a cut: one more than the highest of its rows
}

type row struct {
	matrix.Row
	*origin
	largest int32 // of its floor and its coefficients, by magnitude
	price   float32
	idle    int // rounds
}

func newRow(inequality matrix.Row, why *origin) row {
	r := row{Row: inequality, origin: why, largest: max(1, inequality.Floor, -inequality.Floor)}
	for _, t := range r.Terms {
		r.largest = max(r.largest, t.Coefficient, -t.Coefficient)
	}
	return r
}

func rangeRow(x *index.Index, c ranges.Constraint) row {
	rectangles := c.Rectangles(x, 0)
	terms := make([]matrix.Term, len(rectangles))
	for i, r := range rectangles {
		terms[i] = matrix.Term{
			Starts:      paths.Span{First: r.FirstStart, Last: r.LastStart},
			Ends:        paths.Span{First: r.FirstEnd, Last: r.LastEnd},
			Coefficient: 2*r.Account - 1,
		}
	}
	return newRow(matrix.Row{Terms: terms}, &origin{extent: c.Extent})
}

func rangeRows(x *index.Index, constraints []ranges.Constraint, team pace.Team) (rows []row, going bool) {
	rows = make([]row, len(constraints))
	return rows, team.Each((len(rows)+rowsPerTask-1)/rowsPerTask, func(_, task int) (work int) {
		for i := task * rowsPerTask; i < min(len(rows), (task+1)*rowsPerTask); i++ {
			rows[i] = rangeRow(x, constraints[i])
			work += workPerNewTerm * len(rows[i].Terms)
		}
		return work
	})
}

func cutRow(inequality matrix.Row, of []*origin, flips []int32) row {
	why := &origin{of: of, flips: flips, rank: 1}
	for _, part := range of {
		why.rank = max(why.rank, part.rank+1)
	}
	return newRow(inequality, why)
}

func (r *row) highestPrice() float32 { return highestAmount / float32(r.largest) }

// highestNextPrice limits a rise, since the phrases that it makes cheap are not yet columns. A row with a supply in
// every version of a history makes very many cheap at once, so it starts slowly.
func (r *row) highestNextPrice() float32 {
	firstRise := mostRise / float32(math.Sqrt(max(1, float64(len(r.Terms))/fewTerms)))
	return min(r.price+min(mostRise, firstRise+r.price/2), r.highestPrice())
}

// paid returns the price in whole units.
func (r *row) paid() int32 { return int32(r.price * paths.Unit) }

// pool holds the rows that are in use.
type pool struct {
	rows  []row
	known map[ranges.Extent]bool
	terms int64
}

func (p *pool) add(r row) {
	p.rows = append(p.rows, r)
	p.terms += int64(len(r.Terms))
	if r.rank == 0 {
		p.known[r.extent] = true
	}
}

func (p *pool) bytes() int64 { return bytesPerRow*int64(len(p.rows)) + bytesPerTerm*p.terms }

func (p *pool) inequalities() []matrix.Row {
	rows := make([]matrix.Row, len(p.rows))
	for i := range p.rows {
		rows[i] = p.rows[i].Row
	}
	return rows
}

func (p *pool) prices() []float32 {
	prices := make([]float32, len(p.rows))
	for i := range p.rows {
		prices[i] = p.rows[i].price
	}
	return prices
}

// toll returns what every path pays for the rows' floors, in phrases.
func (p *pool) toll() (toll float64) {
	for i := range p.rows {
		toll += float64(p.rows[i].price) * float64(p.rows[i].Floor)
	}
	return toll
}

// age counts an idle round for each idle row of a matrix.
func (p *pool) age(m *matrix.Matrix) {
	for i := range m.Entries {
		r := &p.rows[i]
		idle := r.price == 0 && (r.rank > 0 || m.Surplus(i) > idleSurplus)
		r.idle = (r.idle + 1) * int(flat.Count(idle))
	}
}

func (p *pool) dropIdle() {
	p.rows = slices.DeleteFunc(p.rows, func(r row) bool {
		if r.idle <= idleRowRounds {
			return false
		}
		p.terms -= int64(len(r.Terms))
		delete(p.known, r.extent)
		return true
	})
}
