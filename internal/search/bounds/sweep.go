package bounds

import "math"

// The cheapest path through a layout, from left to right. What it costs to start the next phrase
// at node k, the path up to k included, is the sum of the steps after k. So a change touches one
// step, and the cheapest start is the smallest sum of the last so many steps. Where the window is
// wide, blocks of steps remember their sums until one of their steps changes.

const (
	blockBits   = 3
	blockSize   = 1 << blockBits
	blockLevels = 4
	narrow      = 64 // a window up to which blocks do not pay
)

// block sums up consecutive steps.
type block struct {
	total, least int64 // of all, and of the last so many
	at           int32 // the first step of that least sum
	valid        bool
}

// stepRange is a block of any range of steps.
type stepRange struct {
	block
	from, to int32
}

type sweeper struct {
	wide   int     // how often the last sweep needed the blocks
	costs  []int64 // by node: that of the cheapest path to it
	starts []int32 // by node: where the last phrase of that path starts
	steps  []int64
	blocks [blockLevels][]block
}

// sweep takes what each account pays.
func (s *sweeper) sweep(l *layout, accounts []int32) {
	size := l.size()
	s.costs, s.starts, s.steps = resized(s.costs, int(size)), resized(s.starts, int(size)), resized(s.steps, int(size)+1)
	for level := range s.blocks {
		s.blocks[level] = resized(s.blocks[level], int(size)>>(blockBits*(level+1))+1)
		clear(s.blocks[level])
	}
	for i := range l.changes { // in a loop of their own, these cache misses overlap
		l.changes[i].amount = accounts[l.changes[i].account]
	}
	s.costs[0], s.steps[1] = 0, 0
	var settled stepRange // the window but for its last steps
	s.wide = 0
	summed := int32(0) // no block after this node is valid
	for i := int32(1); i < size; i++ {
		if l.nodes[i].earliest >= summed {
			if i = s.sweepNarrow(l.nodes[:size+1], l.changes, l.endCosts, int(i)); i == size {
				break
			}
		}
		for _, c := range l.changes[l.nodes[i].firstChange:l.nodes[i+1].firstChange] {
			if s.steps[c.before] += int64(c.amount); c.before <= summed {
				s.invalidate(c.before)
				settled.to = 0
			}
		}
		// Most changes are to the last few steps, so those stay out of the blocks.
		from := l.nodes[i].earliest + 1
		recent := max(from, (i-blockSize/2)&^(blockSize-1))
		if from != settled.from || recent != settled.to {
			settled, s.wide = stepRange{s.extend(block{least: math.MaxInt64 / 2}, from, recent), from, recent}, s.wide+1
		}
		best := extendBySteps(block{least: math.MaxInt64}, s.steps, recent, i+1)
		if best.total+settled.least < best.least {
			best.least, best.at = best.total+settled.least, settled.at
		}
		cost := best.least + int64(l.endCosts[i])
		s.costs[i], s.starts[i], summed = cost, best.at-1, max(summed, recent-1)
		s.steps[i] -= cost
		s.steps[i+1] = cost
	}
}

// sweepNarrow goes on, without blocks, up to the first wide window. Ordinary text spends its time here.
func (s *sweeper) sweepNarrow(nodes []node, changes []change, endCosts []int32, i int) int32 {
	steps := s.steps
	for next := nodes[i].firstChange; i < len(nodes)-1 && i-int(nodes[i].earliest) <= narrow; i++ {
		for last := nodes[i+1].firstChange; next < last; next++ {
			steps[changes[next].before] += int64(changes[next].amount)
		}
		earliest := nodes[i].earliest
		window := steps[earliest+1 : i+1]
		total, least, at := int64(0), int64(math.MaxInt64), 0
		for k := len(window) - 1; k >= 0; k-- {
			if total += window[k]; total < least {
				least, at = total, k
			}
		}
		cost := least + int64(endCosts[i])
		s.costs[i], s.starts[i] = cost, earliest+int32(at)
		steps[i] -= cost
		steps[i+1] = cost
	}
	return int32(i)
}

func (s *sweeper) invalidate(step int32) {
	for level := range s.blocks {
		step >>= blockBits
		if !s.blocks[level][step].valid {
			return // a block is valid only if those inside it are
		}
		s.blocks[level][step].valid = false
	}
}

// extendBySteps puts the steps from..to-1 in front of a block. Of equal sums the shortest wins.
func extendBySteps(b block, steps []int64, from, to int32) block {
	total, least, at := b.total, b.least, b.at
	for k := to - 1; k >= from; k-- {
		if total += steps[k]; total < least {
			least, at = total, k
		}
	}
	return block{total: total, least: least, at: at}
}

func (s *sweeper) extendByBlocks(b block, level int, from, to int32) block {
	total, least, at := b.total, b.least, b.at
	for k := to - 1; k >= from; k-- {
		part := &s.blocks[level][k]
		if !part.valid {
			*part = s.extendAt(block{least: math.MaxInt64}, level, k<<blockBits, (k+1)<<blockBits)
			part.valid = true
		}
		if sum, partAt := total+part.least, part.at; sum < least {
			least, at = sum, partAt
		}
		total += part.total
	}
	return block{total: total, least: least, at: at}
}

// extendAt takes steps at height 0, and above that the blocks of the level below.
func (s *sweeper) extendAt(b block, height int, from, to int32) block {
	if height == 0 {
		return extendBySteps(b, s.steps, from, to)
	}
	return s.extendByBlocks(b, height-1, from, to)
}

// extend is extendBySteps through the largest blocks that fit.
func (s *sweeper) extend(b block, from, to int32) block {
	var froms [blockLevels]int32
	height := 0
	for ; height < blockLevels && to-from >= 2*blockSize; height++ {
		b, froms[height] = s.extendAt(b, height, to&^(blockSize-1), to), from
		from, to = (from+blockSize-1)>>blockBits, to>>blockBits
	}
	for b = s.extendAt(b, height, from, to); height > 0; from = froms[height] {
		height--
		b = s.extendAt(b, height, froms[height], from<<blockBits)
	}
	return b
}
