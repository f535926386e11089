package pdhg

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/pace"
)

// Step sizes, after Pock and Chambolle. Each column has a mobility. Its step is that over the rows
// that it is in, and a row's step is one over the mobilities of its columns. Any mobilities converge.
// In a history a row has hundreds of supplies that are not taken, and they must not slow its price.

const (
	// The potentials get this part of the step size that convergence allows, and the prices the rest.
	flowPart = 0.4
	// shareScale trades the steps of shares against those of prices.
	shareScale = 6
	// A column with the share 0 or 1 has this mobility, and one with the share 1/2 has 1.
	leastMobility = 0.07
)

func mobility(c matrix.Column) float32 {
	spread := 2 * float32(math.Sqrt(float64(max(0, c.Share*(1-c.Share)))))
	return shareScale * max(leastMobility, spread)
}

// setUp returns nil if it was stopped.
func setUp(m *matrix.Matrix, prices, highest []float32, team pace.Team) *solver {
	s := &solver{shares: make([]float32, len(m.Columns)), prices: slices.Clone(prices)}
	narrows := narrowsOf(m.Graph)
	s.divideColumns(m, narrows)
	s.divideRows(m, highest)
	entries := s.distribute(m)
	if !team.Pace(setUpIterations * workPerEntry * entries) {
		return nil
	}
	cheapest := m.Cheapest(m.Costs(prices))
	graphs := make([]laplacian, team.Size())
	going := team.Each(len(s.blocks), func(worker, i int) int {
		b := s.blocks[i]
		b.setUp(m, narrows, &graphs[worker])
		b.startPotentials(m.Graph, cheapest)
		return setUpIterations * b.work()
	})
	if !going {
		return nil
	}
	return s
}

// narrowsOf tells for each node whether no column passes it.
func narrowsOf(g *matrix.Graph) []bool {
	narrows := make([]bool, len(g.Positions))
	passedFrom := int32(len(narrows))
	for v := int32(len(narrows)) - 1; v > 0; v-- {
		narrows[v] = passedFrom >= v
		passedFrom = min(passedFrom, g.From[g.FirstInto[v]])
	}
	narrows[0] = true
	return narrows
}

func (s *solver) divideColumns(m *matrix.Matrix, narrows []bool) {
	first := 0
	for v, narrow := range narrows {
		to := int(m.FirstInto[v+1])
		if narrow && (to-first >= columnsPerTask || to == len(m.Columns)) {
			s.blocks = append(s.blocks,
				&block{first: first, columns: make([]column, to-first), reflected: s.shares[first:to]})
			first = to
		}
	}
}

func (s *solver) divideRows(m *matrix.Matrix, highest []float32) {
	mobilities := make([]float32, len(m.Columns))
	for j, c := range m.Columns {
		mobilities[j] = mobility(c)
	}
	rows := make([]row, len(m.Entries))
	first := 0
	size := 0
	for i, entries := range m.Entries {
		weight := float32(shareScale * leastMobility)
		for _, e := range entries {
			weight += float32(max(e.Coefficient, -e.Coefficient)) * mobilities[e.Column]
		}
		rows[i] = row{
			floor: float32(m.Floors[i]), step: (1 - flowPart) / weight, highest: highest[i], anchor: s.prices[i],
		}
		size += len(entries)
		if size >= entriesPerTask || i+1 == len(rows) {
			s.bands = append(s.bands, &band{
				first: first, rows: rows[first : i+1], prices: s.prices[first : i+1],
				sums: make([]float32, i+1-first), entries: make([]entry, 0, size),
			})
			first = i + 1
			size = 0
		}
	}
}

// distribute gives each block its entries by rows, and each band its entries by columns. It returns their number.
func (s *solver) distribute(m *matrix.Matrix) int {
	firsts := make([]int32, len(m.Columns)+1)
	for _, entries := range m.Entries {
		for _, e := range entries {
			firsts[e.Column+1]++
		}
	}
	for j := range m.Columns {
		firsts[j+1] += firsts[j]
	}
	blockOf := make([]int32, len(m.Columns))
	for k, b := range s.blocks {
		b.entries = make([]entry, 0, firsts[b.first+len(b.columns)]-firsts[b.first])
		for j := range b.columns {
			blockOf[b.first+j] = int32(k)
		}
	}
	byColumn := make([]entry, firsts[len(m.Columns)])
	bandOf := make([]int32, len(m.Entries))
	for k, band := range s.bands {
		for i := band.first; i < band.first+len(band.rows); i++ {
			bandOf[i] = int32(k)
			for _, e := range m.Entries[i] {
				b := s.blocks[blockOf[e.Column]]
				b.entries = append(b.entries, entry{e.Column - int32(b.first), int32(i), float32(e.Coefficient)})
				byColumn[firsts[e.Column]] = entry{int32(i), e.Column, float32(e.Coefficient)}
				firsts[e.Column]++
			}
		}
	}
	for _, e := range byColumn {
		band := s.bands[bandOf[e.target]]
		e.target -= int32(band.first)
		band.entries = append(band.entries, e)
	}
	return len(byColumn)
}

// firstNode is where the block's paths start.
func (b *block) firstNode(g *matrix.Graph) int32 { return g.To[b.first] - 1 }

func (b *block) setUp(m *matrix.Matrix, narrows []bool, graph *laplacian) {
	firstNode := b.firstNode(m.Graph)
	nodes := int(m.To[b.first+len(b.columns)-1]-firstNode) + 1
	b.earned = make([]float32, len(b.columns))
	b.demands = make([]float32, nodes)
	b.lacking = make([]float32, nodes)
	b.potentials = make([]float32, nodes)
	for _, e := range b.entries {
		b.columns[e.target].step += max(e.value, -e.value)
	}
	graph.reset(nodes)
	for j := range b.columns {
		c := &b.columns[j]
		of := m.Columns[b.first+j]
		from, to := m.From[b.first+j], m.To[b.first+j]
		*c = column{
			from: from - firstNode, to: to - firstNode, step: mobility(of) / max(1, c.step), share: of.Share,
			anchor: of.Share,
		}
		if narrows[from] {
			c.from = ground
		}
		if narrows[to] {
			b.demands[c.to] = 1
		}
		graph.connect(c.from, c.to, c.step)
	}
	b.factor = graph.factor()
}

// startPotentials sets the potentials halfway between the costs of the cheapest paths from the left and from the right,
// and folds them into the columns' costs. What is left of them is small, and so precise.
func (b *block) startPotentials(g *matrix.Graph, cheapest matrix.Cheapest) {
	potential := func(node int32) float64 { return (cheapest.To[node] - cheapest.From[node]) / 2 }
	for j := range b.columns {
		b.columns[j].cost = float32(1 + potential(g.From[b.first+j]) - potential(g.To[b.first+j]))
	}
}
