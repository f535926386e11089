package index

import (
	"slices"
)

// Sorting by blocks. The head of a position is its block up to there, read backwards. A head ends with a trigger and
// has none inside, so no head begins another, and distinct heads order their positions. Positions with equal heads
// are in the order of the boundaries before them. So only the words and the sequence of blocks need sorting, and
// blockspread.go writes the rest out.

// blockSorter fills the order and the shared lengths of a builder.
type blockSorter struct {
	*blocks
	out *builder

	dictionary *builder // of the words, one after the other
	starts     []int32  // by word: where it is in the dictionary; and one past the last
	firstRanks []int32  // by position in the dictionary: that of the text's positions with this head
}

func (b *builder) sortByBlocks(split *blocks) {
	s := &blockSorter{blocks: split, out: b}
	s.sortWords()
	b.tell(0.3 * sortingPart)
	following := s.sortBoundaries()
	s.rankHeads()
	b.tell(0.5 * sortingPart)
	s.spread(following)
}

func (s *blockSorter) sortWords() {
	spelt := make([]byte, 0, s.size)
	s.starts = make([]int32, 1, len(s.words)+1)
	for _, w := range s.words {
		spelt = append(spelt, s.spell(w)...)
		s.starts = append(s.starts, int32(len(spelt)))
	}
	room := s.out.byPosition // not needed yet
	if len(room) < arraysRoom(s.size) {
		room = make([]int32, arraysRoom(s.size))
	}
	d := &builder{Index: &Index{N: int32(s.size), bytes: spelt}, workers: s.out.workers, tell: func(float64) {}}
	d.takeArrays(room[:s.size], room[s.size:][:s.size+1], room[2*s.size+1:][:s.size+1])
	d.sortByInducing()
	d.compareNeighbours()
	d.findMinima()
	d.invert()
	s.dictionary = d
}

func arraysRoom(length int) int { return 3*length + 2 }

func (s *blockSorter) wordRank(id int32) int32 { return s.dictionary.rank[s.starts[id+1]] }

// sortBoundaries lists the blocks but the first, in the order of the boundaries before them.
func (s *blockSorter) sortBoundaries() []following {
	sorted := make([]int32, len(s.words))
	for id := range sorted {
		sorted[id] = s.wordRank(int32(id))
	}
	slices.Sort(sorted)
	names := make([]int32, len(s.words))
	for id := range names {
		name, _ := slices.BinarySearch(sorted, s.wordRank(int32(id)))
		names[id] = int32(name)
	}
	sequence := s.wordOf[:len(s.wordOf)-1]
	order := make([]int32, len(sequence))
	backwards := reversed(sequence, func(id int32) int32 { return names[id] })
	sortPrefixes(backwards, order, int32(len(names)), func(float64) {})

	sharedBlocks := make([]int32, len(order)+1)
	for rank := 1; rank < len(order); rank++ {
		sharedBlocks[order[rank]] = order[rank-1]
	}
	shareWithNeighbours(sequence, sharedBlocks, 0, int32(len(order)))
	list := make([]following, len(order))
	s.out.inChunks(int32(len(order)), func(from, to int32) {
		for rank := from; rank < to; rank++ {
			k := order[rank]
			list[rank] = following{boundary: s.boundaries[k], word: s.wordOf[k]}
			if rank > 0 {
				list[rank].shared = s.sharedByBoundaries(k, order[rank-1], sharedBlocks[k])
			}
		}
	})
	return list
}

// sharedByBoundaries takes the number of equal blocks before two boundaries. The first block is like no other.
func (s *blockSorter) sharedByBoundaries(k, other, equal int32) int32 {
	a := s.wordRank(s.wordOf[k-equal-1])
	b := s.wordRank(s.wordOf[other-equal-1])
	return s.boundaries[k] - s.boundaries[k-equal] + s.dictionary.Shared(min(a, b), max(a, b))
}

// rankHeads gives each head as many ranks as it has positions. Those of the first block get theirs at once.
func (s *blockSorter) rankHeads() {
	d := s.dictionary
	order := s.out.order[0]
	shared := s.out.shared[0]
	s.firstRanks = make([]int32, s.size+1) // holds each position's word until it is ranked
	for id := range s.words {
		for p := s.starts[id] + 1; p <= s.starts[id+1]; p++ {
			s.firstRanks[p] = int32(id)
		}
	}
	var next, first, common, lastLength int32
	for rank, p := range d.order[0] {
		common = min(common, d.shared[0][rank])
		id := s.firstRanks[p]
		length := p - s.starts[id]
		if id > 0 && length <= triggerBytes {
			continue
		}
		if length != lastLength || common < length {
			first = next
			shared[first] = common
		}
		if id == 0 {
			order[first] = p
		}
		s.firstRanks[p] = first
		next += s.words[id].count
		common = d.N
		lastLength = length
	}
}
