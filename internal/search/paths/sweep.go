package paths

import (
	"math"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/search/pace"
)

// The cheapest path through a layout, from left to right. What it costs to start the next phrase
// at node k, the path up to k included, is the sum of the deltas after k. So a change touches one
// delta, and the cheapest start is the smallest sum of the last so many deltas. Where the window is
// wide, blocks of deltas remember their sums until one of their deltas changes.

const (
	blockBits   = 3
	blockSize   = 1 << blockBits
	blockLevels = 4
	nearDeltas  = 32 // about so many before the last few are summed anew after each change
	noSum       = math.MaxInt64 / 2
	narrow      = 64 // a window up to which blocks do not pay

	nodesPerPace      = 1 << 16
	workPerNode       = 20
	workPerRectangle  = 10
	workPerWideWindow = 60
)

// block sums up consecutive deltas.
type block struct {
	total, least int64 // of all, and of the last so many
	at           int32 // the first delta of that least sum
	valid        bool
}

// deltaRange is a block of any range of deltas.
type deltaRange struct {
	block
	from, to int32
}

// Sweeper holds the cheapest paths from the first node to each.
type Sweeper struct {
	// Pace, unless nil, is told of the work of a large sweep as it goes. If it stops that, the paths are of no use.
	Pace pace.Func
	// Given, unless empty, has the costs of the first nodes, at which no rectangle may have an end.
	Given   []int64
	amounts []int32 // by rectangle: what it pays
	Costs   []int64 // by node: that of the cheapest path to it
	Starts  []int32 // by node: where the last phrase of that path starts
	deltas  []int64
	blocks  [blockLevels][]block
}

// Sweep takes what each account pays. It returns the work that Pace has not been told of.
func (s *Sweeper) Sweep(l *Layout, accounts []int32) (work int) {
	size := l.Size()
	s.Costs = flat.Resized(s.Costs, int(size))
	s.Starts = flat.Resized(s.Starts, int(size))
	s.deltas = flat.Resized(s.deltas, int(size)+1)
	for level := range s.blocks {
		s.blocks[level] = flat.Resized(s.blocks[level], int(size)>>(blockBits*(level+1))+1)
		clear(s.blocks[level])
	}
	s.amounts = flat.Resized(s.amounts, len(l.Rectangles))
	for i := range l.Rectangles { // in a loop of their own, these cache misses overlap
		s.amounts[i] = accounts[l.Rectangles[i].Account]
	}
	s.Costs[0] = 0
	s.deltas[1] = 0
	for i, cost := range s.Given {
		s.Costs[i] = cost
		s.deltas[i] -= cost
		s.deltas[i+1] = cost
	}
	var settled, far deltaRange // the window but for its last deltas, and but for some dozens
	summed := int32(0)          // no block after this node is valid
	told := int32(0)            // nodes
	for i := int32(max(1, len(s.Given))); i < size; i++ {
		if i-told >= nodesPerPace && s.Pace != nil {
			if !s.Pace(work + workPerNode*int(i-told)) {
				return 0
			}
			told = i
			work = 0
		}
		if l.nodes[i].earliest >= summed {
			i = s.sweepNarrow(l, int(i))
			if i == size {
				break
			}
		}
		from := l.nodes[i].earliest + 1
		s.applyChanges(l, i, summed, &settled, &far)
		// Most changes are to the last few deltas, so those stay out of the blocks.
		recent := max(from, (i-blockSize/2)&^(blockSize-1))
		if from != settled.from || recent != settled.to {
			settled = s.settle(&far, from, recent)
			work += workPerWideWindow
		}
		best := extendByDeltas(block{least: math.MaxInt64}, s.deltas, recent, i+1).behind(settled)
		cost := best.least + Unit
		s.Costs[i] = cost
		s.Starts[i] = best.at - 1
		summed = max(summed, recent-1)
		s.deltas[i] -= cost
		s.deltas[i+1] = cost
	}
	return work + workPerNode*int(size-told) + workPerRectangle*len(l.Rectangles)
}

// applyChanges opens and closes the rectangles of a node, and forgets the sums that this outdates.
func (s *Sweeper) applyChanges(l *Layout, i, summed int32, settled, far *deltaRange) {
	from := l.nodes[i].earliest + 1
	for _, c := range l.changes[l.nodes[i].firstChange:l.nodes[i+1].firstChange] {
		amount := c.signed(s.amounts[c.rectangle()])
		if amount == 0 {
			continue
		}
		r := &l.Rectangles[c.rectangle()]
		s.deltas[r.LastStart+1] += amount
		s.deltas[r.FirstStart] -= amount
		if r.LastStart+1 < from || r.FirstStart > summed {
			continue
		}
		s.invalidate(r.FirstStart)
		s.invalidate(r.LastStart + 1)
		switch {
		case r.LastStart+1 >= far.to:
			settled.to = 0
			if from <= r.FirstStart && r.FirstStart < far.to {
				s.follow(far, r.FirstStart, -amount)
			}
		case amount < 0 || r.FirstStart < far.at && far.at <= r.LastStart+1:
			settled.to = 0
			far.to = 0
		}
	}
}

// follow keeps the least sum of a range right when one of its deltas has changed, or else gives the range up.
// In a history many changes reach far back, but few make another start the cheapest.
func (s *Sweeper) follow(far *deltaRange, delta int32, change int64) {
	switch {
	case far.at <= delta:
		far.least += change
		if change <= 0 {
			return
		}
		if later := s.extend(block{least: noSum}, delta+1, far.to); later.least <= far.least {
			far.block = later
		}
	case change < 0:
		far.to = 0
	}
}

// behind puts a block behind the deltas of a range. The total is then of no more use.
func (b block) behind(earlier deltaRange) block {
	if b.total+earlier.least < b.least {
		return block{least: b.total + earlier.least, at: earlier.at}
	}
	return b
}

// settle finds the least sum of some deltas. It keeps that of all but the last few blocks, which seldom changes.
func (s *Sweeper) settle(far *deltaRange, from, to int32) deltaRange {
	none := block{least: noSum}
	middle := max(from, (to-nearDeltas/2)&^(nearDeltas-1))
	switch {
	case far.to <= from || far.at < from:
		far.block = s.extend(none, from, middle)
	case far.to < middle:
		far.block = s.extend(none, far.to, middle).behind(*far)
	}
	far.to = middle
	if middle%blockSize != 0 {
		return deltaRange{s.extend(none, middle, to).behind(*far), from, to}
	}
	return deltaRange{s.extendByBlocks(none, 0, middle>>blockBits, to>>blockBits).behind(*far), from, to}
}

// sweepNarrow goes on, without blocks, up to the first wide window. Ordinary text spends its time here.
func (s *Sweeper) sweepNarrow(l *Layout, i int) int32 {
	deltas := s.deltas
	nodes := l.nodes[:l.Size()+1]
	rectangles := l.Rectangles
	amounts := s.amounts[:len(rectangles)]
	for ; i < len(nodes)-1 && i-int(nodes[i].earliest) <= narrow; i++ {
		for _, c := range l.changes[nodes[i].firstChange:nodes[i+1].firstChange] {
			r := &rectangles[c.rectangle()]
			amount := c.signed(amounts[c.rectangle()])
			deltas[r.LastStart+1] += amount
			deltas[r.FirstStart] -= amount
		}
		earliest := nodes[i].earliest
		least, at := cheapestStart(deltas[earliest+1 : i+1])
		cost := least + Unit
		s.Costs[i] = cost
		s.Starts[i] = earliest + int32(at)
		deltas[i] -= cost
		deltas[i+1] = cost
	}
	return int32(i)
}

func cheapestStart(window []int64) (least int64, at int) {
	total := int64(0)
	least = math.MaxInt64
	for k := len(window) - 1; k >= 0; k-- {
		total += window[k]
		if total < least {
			least = total
			at = k
		}
	}
	return least, at
}

func (s *Sweeper) invalidate(delta int32) {
	for level := range s.blocks {
		delta >>= blockBits
		if !s.blocks[level][delta].valid {
			return // a block is valid only if those inside it are
		}
		s.blocks[level][delta].valid = false
	}
}

// extendByDeltas puts the deltas from..to-1 in front of a block. Of equal sums the shortest wins.
func extendByDeltas(b block, deltas []int64, from, to int32) block {
	total := b.total
	least := b.least
	at := b.at
	for k := to - 1; k >= from; k-- {
		total += deltas[k]
		if total < least {
			least = total
			at = k
		}
	}
	return block{total: total, least: least, at: at}
}

func (s *Sweeper) extendByBlocks(b block, level int, from, to int32) block {
	total := b.total
	least := b.least
	at := b.at
	for k := to - 1; k >= from; k-- {
		part := &s.blocks[level][k]
		if !part.valid {
			*part = s.extendAt(block{least: math.MaxInt64}, level, k<<blockBits, (k+1)<<blockBits)
			part.valid = true
		}
		if sum, partAt := total+part.least, part.at; sum < least {
			least = sum
			at = partAt
		}
		total += part.total
	}
	return block{total: total, least: least, at: at}
}

// extendAt takes deltas at height 0, and above that the blocks of the level below.
func (s *Sweeper) extendAt(b block, height int, from, to int32) block {
	if height == 0 {
		return extendByDeltas(b, s.deltas, from, to)
	}
	return s.extendByBlocks(b, height-1, from, to)
}

// extend is extendByDeltas through the largest blocks that fit.
func (s *Sweeper) extend(b block, from, to int32) block {
	var froms [blockLevels]int32
	height := 0
	for ; height < blockLevels && to-from >= 2*blockSize; height++ {
		b = s.extendAt(b, height, to&^(blockSize-1), to)
		froms[height] = from
		from = (from + blockSize - 1) >> blockBits
		to >>= blockBits
	}
	for b = s.extendAt(b, height, from, to); height > 0; from = froms[height] {
		height--
		b = s.extendAt(b, height, froms[height], from<<blockBits)
	}
	return b
}
