package check

import (
	"math"
	"math/bits"
)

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
