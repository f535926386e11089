package check

import (
	"bytes"
	"errors"
	"index/suffixarray"
	"iter"
	"slices"
	"sort"
)

// branching is how many numbers of one level of minima each number of the next stands for.
const branching = 32

// suffixes finds a pattern's early occurrences without going through its later ones, which in runs are far more.
type suffixes struct {
	data []byte
	// The first level is the suffix array. Each further one has the least of every so many numbers of the one before.
	levels [][]uint32
}

func sortSuffixes(data []byte) (*suffixes, error) {
	array := suffixarray.New(data)
	level := make([]uint32, 0, len(data))
	for symbol := range 256 {
		for _, offset := range array.Lookup([]byte{byte(symbol)}, -1) {
			level = append(level, uint32(offset))
		}
	}
	if !isSorted(data, level) {
		return nil, errors.New("internal error: the standard library no longer lists suffixes in their order")
	}
	s := &suffixes{data: data, levels: [][]uint32{level}}
	for len(level) > 1 {
		var minima []uint32
		for block := range slices.Chunk(level, branching) {
			minima = append(minima, slices.Min(block))
		}
		level = minima
		s.levels = append(s.levels, level)
	}
	return s, nil
}

// isSorted takes all suffixes, grouped by their first bytes in rising order. They are sorted exactly if each group is
// in the order in which the whole list has its suffixes without that byte, after the empty one.
func isSorted(data []byte, order []uint32) bool {
	var next [257]int // by byte: the place of its group's first suffix that has not been met
	for _, symbol := range data {
		next[int(symbol)+1]++
	}
	for symbol := range 256 {
		next[symbol+1] += next[symbol]
	}
	followsInOrder := func(rest uint32) bool {
		if rest == 0 {
			return true
		}
		place := &next[data[rest-1]]
		*place++
		return order[*place-1] == rest-1
	}
	return followsInOrder(uint32(len(data))) &&
		!slices.ContainsFunc(order, func(rest uint32) bool { return !followsInOrder(rest) })
}

// starts yields, in any order, the offsets up to last at which a pattern occurs.
func (s *suffixes) starts(pattern []byte, last int) iter.Seq[int] {
	order := s.levels[0]
	compare := func(rank int) int {
		suffix := s.data[order[rank]:]
		return bytes.Compare(suffix[:min(len(suffix), len(pattern))], pattern)
	}
	from := sort.Search(len(order), func(rank int) bool { return compare(rank) >= 0 })
	to := from + sort.Search(len(order)-from, func(count int) bool { return compare(from+count) > 0 })
	return func(yield func(int) bool) { s.visit(0, from, to, last, yield) }
}

// visit goes through the suffixes that some numbers of a level stand for. It leaves whole blocks to the next level.
func (s *suffixes) visit(level, from, to, last int, yield func(int) bool) bool {
	firstBlock := (from + branching - 1) / branching
	endBlock := to / branching
	if firstBlock >= endBlock {
		return s.descend(level, from, to, last, yield)
	}
	return s.descend(level, from, firstBlock*branching, last, yield) &&
		s.visit(level+1, firstBlock, endBlock, last, yield) &&
		s.descend(level, endBlock*branching, to, last, yield)
}

func (s *suffixes) descend(level, from, to, last int, yield func(int) bool) bool {
	for at := from; at < to; at++ {
		switch least := int(s.levels[level][at]); {
		case least > last:
		case level == 0 && !yield(least):
			return false
		case level > 0 && !s.descend(level-1, at*branching, (at+1)*branching, last, yield):
			return false
		}
	}
	return true
}
