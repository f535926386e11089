package index

import (
	"bytes"
	"slices"

	"github.com/lzend/lzend/internal/base/parallel"
)

// Writing the order out. Words that begin alike share their first heads. So the words are taken in alphabetical order
// and divided again and again where they differ, and with them the sorted list of their blocks.

// tasksPerWorker evens out branches of different sizes.
const tasksPerWorker = 32

// following is a block, in a list that is sorted by the boundaries before them.
type following struct {
	boundary int32
	shared   int32 // by its boundary and the one before in the list
	word     int32
}

// branch is the words from..to-1 in alphabetical order, whose heads are written up to some length.
type branch struct {
	from, to, written int32
	blocks, spare     []following
}

type spreader struct {
	*blockSorter
	sorted []int32 // the words but the first, in alphabetical order
	agreed []int32 // by place in that: how many bytes a word begins like the one before
}

func (s *blockSorter) spread(list []following) {
	if len(list) == 0 {
		return
	}
	p := &spreader{blockSorter: s}
	p.sortAlphabetically(list)
	all := branch{to: int32(len(p.sorted)), written: triggerBytes, blocks: list, spare: make([]following, len(list))}
	var tasks []branch
	small := len(list) / (tasksPerWorker * max(1, s.out.workers))
	p.descend(all, small, func(b branch) { tasks = append(tasks, b) })
	parallel.Each(len(tasks), s.out.workers, func(_, i int) { p.descend(tasks[i], 0, nil) })
}

// sortAlphabetically also gives each block of the list its word's place in that order.
func (p *spreader) sortAlphabetically(list []following) {
	for id := 1; id < len(p.words); id++ {
		p.sorted = append(p.sorted, int32(id))
	}
	slices.SortFunc(p.sorted, func(a, b int32) int { return bytes.Compare(p.spell(p.words[a]), p.spell(p.words[b])) })
	places := make([]int32, len(p.words))
	p.agreed = make([]int32, len(p.sorted))
	var last word
	for place, id := range p.sorted {
		w := p.words[id]
		places[id] = int32(place)
		p.agreed[place] = p.out.Agreement(last.from, w.from, min(last.to-last.from, w.to-w.from))
		last = w
	}
	for i := range list {
		list[i].word = places[list[i].word]
	}
}

// descend hands on the branches of up to so many blocks.
func (p *spreader) descend(b branch, small int, handOn func(branch)) {
	for len(b.blocks) > small {
		middle, common := p.firstDifference(b)
		p.write(b, common)
		if b.to-b.from == 1 {
			return
		}
		b.written = max(b.written, common)
		lower, upper := b.divide(middle)
		if lower.to-lower.from > upper.to-upper.from { // keeps the stack low
			lower, upper = upper, lower
		}
		p.descend(lower, small, handOn)
		b = upper
	}
	handOn(b)
}

// firstDifference returns how many bytes the words have in common, and the most central place at which they then part.
func (p *spreader) firstDifference(b branch) (middle, common int32) {
	common = int32(len(p.spell(p.words[p.sorted[b.from]])))
	for place := b.from + 1; place < b.to; place++ {
		if middle == 0 || p.agreed[place] < common || p.agreed[place] == common && 2*place <= b.from+b.to {
			middle = place
			common = p.agreed[place]
		}
	}
	return middle, common
}

func (p *spreader) write(b branch, upTo int32) {
	start := p.starts[p.sorted[b.from]]
	for length := b.written + 1; length <= upTo; length++ {
		first := p.firstRanks[start+length]
		offset := length - triggerBytes
		order := p.out.order[0][first:][:len(b.blocks)]
		shared := p.out.shared[0][first:][:len(b.blocks)]
		withOtherHead := shared[0]
		for i, block := range b.blocks {
			order[i] = block.boundary + offset
			shared[i] = block.shared + offset
		}
		shared[0] = withOtherHead
	}
}

// divide keeps the order of the blocks on each side.
func (b branch) divide(middle int32) (lower, upper branch) {
	size := 0
	for _, block := range b.blocks {
		if block.word < middle {
			size++
		}
	}
	lower = branch{b.from, middle, b.written, b.spare[:size], b.blocks[:size]}
	upper = branch{middle, b.to, b.written, b.spare[size:], b.blocks[size:]}
	next := [2]int{0, size}
	var shared [2]int32 // with the last block of each side
	for _, block := range b.blocks {
		side := 0
		if block.word >= middle {
			side = 1
		}
		shared[1-side] = min(shared[1-side], block.shared)
		block.shared = min(shared[side], block.shared)
		b.spare[next[side]] = block
		next[side]++
		shared[side] = unlimited
	}
	return lower, upper
}
