package check

import (
	"context"
	"math"
	"math/bits"

	"github.com/lzend/lzend/internal/base/bitset"
)

// Cheapest paths. Positions between two edges of rectangles or windows are alike, and make one
// node. A phrase within a node lies in no rectangle, so leaving it out makes no path dearer.

// pathCosts bounds from below what a path costs up to each position.
type pathCosts struct {
	edges  bitset.Counted // the first position of each node
	byNode []int64
}

func (p *pathCosts) node(position int32) int32 { return p.edges.Below(position+1) - 1 }

func (p *pathCosts) at(position int32) int64 { return p.byNode[p.node(position)] }

// change adds to what it costs to start at some nodes, for the phrases that end at its node or later.
type change struct{ firstStart, lastStart, amount int32 }

func (g graph) cheapestPaths(ctx context.Context) (pathCosts, error) {
	var p pathCosts
	nodes := g.findEdges(&p.edges)
	earliest := make([]int32, nodes)
	for _, w := range g.windows {
		earliest[p.node(w.E)] = max(earliest[p.node(w.E)], p.node(w.S+1))
	}
	for i := int32(1); i < nodes; i++ {
		earliest[i] = max(earliest[i], earliest[i-1])
	}
	changes, first := g.sortChanges(&p, nodes)
	p.byNode = make([]int64, nodes)
	p.byNode[0] = g.toll
	starts := newStartCosts(nodes)
	for i := int32(1); i < nodes; i++ {
		starts.add(i-1, i-1, p.byNode[i-1])
		for _, c := range changes[first[i]:first[i+1]] {
			starts.add(c.firstStart, c.lastStart, int64(c.amount))
		}
		p.byNode[i] = starts.least(earliest[i], i) + Unit
		if i%(1<<16) == 0 && ctx.Err() != nil {
			break
		}
	}
	return p, ctx.Err()
}

// findEdges returns the number of nodes.
func (g graph) findEdges(edges *bitset.Counted) int32 {
	edges.Reset(g.length + 1)
	for _, edge := range [...]int32{0, 1, g.length, g.length + 1} {
		edges.Add(edge)
	}
	for _, w := range g.windows {
		edges.Add(w.S + 1)
		edges.Add(w.E)
	}
	for r := range g.rectangles {
		edges.Add(r.firstStart)
		edges.Add(r.lastStart + 1)
		edges.Add(r.firstEnd)
		edges.Add(r.lastEnd + 1)
	}
	return edges.Count() - 1
}

// sortChanges gives each rectangle a change where it opens and one where it has closed. Those of
// node i are changes[first[i]:first[i+1]].
func (g graph) sortChanges(p *pathCosts, nodes int32) (changes []change, first []int) {
	first = make([]int, nodes+2)
	for r := range g.rectangles {
		first[p.node(r.firstEnd)]++
		first[p.node(r.lastEnd)+1]++
	}
	for i := 1; i < len(first); i++ {
		first[i] += first[i-1]
	}
	changes = make([]change, first[len(first)-1])
	for r := range g.rectangles {
		opens := p.node(r.firstEnd)
		closed := p.node(r.lastEnd) + 1
		from := p.node(r.firstStart)
		to := p.node(r.lastStart)
		first[opens]--
		first[closed]--
		changes[first[opens]] = change{from, to, r.amount}
		changes[first[closed]] = change{from, to, -r.amount}
	}
	return changes, first
}

// startCosts holds a number for each node, as differences: that of node k is the sum of
// differences[k:]. Aligned blocks of 2^height differences remember their summary until one changes.
type startCosts struct {
	differences []int64
	blocks      [32][]summary // by height, from lowestBlock on
}

const lowestBlock = 4

// summary is the sum of some differences, and the least sum of the last one or more of them.
type summary struct {
	total, least int64
	known        bool
}

func newStartCosts(nodes int32) *startCosts {
	s := &startCosts{differences: make([]int64, nodes)}
	for height := lowestBlock; height < len(s.blocks); height++ {
		s.blocks[height] = make([]summary, nodes>>height+1)
	}
	return s
}

func (s *startCosts) add(first, last int32, amount int64) {
	s.addUpTo(last, amount)
	if first > 0 {
		s.addUpTo(first-1, -amount)
	}
}

// addUpTo stops at the first block that is not known, since no block around it can be.
func (s *startCosts) addUpTo(node int32, amount int64) {
	s.differences[node] += amount
	for height := lowestBlock; s.blocks[height][node>>height].known; height++ {
		s.blocks[height][node>>height].known = false
	}
}

// least is the smallest number of the nodes from..to-1. Those from to on must still be 0.
func (s *startCosts) least(from, to int32) int64 {
	all := summary{least: math.MaxInt64}
	for to > from {
		height := min(bits.TrailingZeros32(uint32(to)), bits.Len32(uint32(to-from))-1)
		if height < lowestBlock {
			next := max(from, (to-1)>>lowestBlock<<lowestBlock)
			all = s.scan(next, to).before(all)
			to = next
		} else {
			all = s.block(height, to>>height-1).before(all)
			to -= 1 << height
		}
	}
	return all.least
}

func (a summary) before(b summary) summary {
	return summary{a.total + b.total, min(b.least, a.least+b.total), true}
}

func (s *startCosts) scan(from, to int32) summary {
	total := int64(0)
	least := int64(math.MaxInt64)
	for k := to - 1; k >= from; k-- {
		total += s.differences[k]
		least = min(least, total)
	}
	return summary{total, least, true}
}

func (s *startCosts) block(height int, i int32) summary {
	switch block := &s.blocks[height][i]; {
	case block.known:
	case height == lowestBlock:
		*block = s.scan(i<<height, (i+1)<<height)
	default:
		*block = s.block(height-1, 2*i).before(s.block(height-1, 2*i+1))
	}
	return s.blocks[height][i]
}
