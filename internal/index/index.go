// Package index answers which phrases a text allows.
//
// A parsing is a set of ends: the positions 1..n after which a phrase stops, n among them. A
// phrase is a copy followed by Explicit symbols. It is legal if it has one symbol, or if its copy
// is a suffix of the text up to an earlier end. Position e stands for the prefix of e symbols, and a string is known by
// a position at which it ends and by its length.
//
// The index has two levels, and nothing for each position of a repetitive text. The text is split into blocks wherever
// it has a trigger, which is any of a fixed set of strings of one length. A block's word is the trigger before it and
// its own symbols, and a position's head is its word up to there. Copies are split alike, so few heads are distinct.
//
// One level sorts the distinct heads, as read backwards, and the other the boundaries between blocks. A head has no
// trigger inside, so none is a suffix of another. Hence positions with different heads are in the order of those, and
// share what those do. Positions with the same head are in the order of the boundaries before them.
//
// A text with few repeats is a single block. Each of its positions is a head, and the second level is empty.
//
//	index.go       what two positions share
//	match.go       where a string occurs
//	repeats.go,    how long a phrase can be
//	phrases.go
//	marks.go,      the same among the ends of a parsing, as that grows or once it is fixed
//	endset.go, sources.go
//	wordlists.go   the same for many strings, in the text's order
//	sieve.go       the occurrences in which one of some positions lies
//	build.go       making the index, from split.go, sort.go, blocks.go and lengths.go
package index

import (
	"errors"

	"github.com/lzend/lzend/internal/base/flat"
)

// ErrTooLong is the cause of errors about a text above a limit, or too long for the memory.
var ErrTooLong = errors.New("the text is too long")

// Index is immutable and may be shared between goroutines.
type Index struct {
	N        int32
	Explicit int32 // symbols after each copy: 0, or 1 for Kreft and Navarro

	text  spelling
	heads level
	// The dictionary has the distinct blocks one after the other, so it starts with the positions of the first block.
	headAt     []int32 // by position in the dictionary: the rank of its head
	firstBlock int32   // This is its last position.
	blocks     *blocks // It is nil if the text is a single block.
	repeats    repeats
}

// level is a list of strings, sorted as read backwards.
type level struct {
	first  minima // by rank: the first position at which the string ends
	shared minima // by rank: the length of the suffix shared with the rank before; 0 at both ends
}

// around returns the ranks that share a suffix of some length with one.
func (l *level) around(rank, length int32) (from, to int32) {
	return l.shared.lastBelow(rank, length), l.shared.firstBelow(rank+1, length)
}

// between is what two different ranks share.
func (l *level) between(a, b int32) int32 { return l.shared.least(min(a, b)+1, max(a, b)+1) }

// reaches reports whether two different ranks share so much.
func (l *level) reaches(a, b, length int32) bool {
	return l.shared.allReach(min(a, b)+1, max(a, b)+1, length)
}

// place is where a position is in both levels. In the first block only its head counts, and the rest is 0.
type place struct {
	head     int32
	boundary int32 // the rank of that before the position
	offset   int32 // of the position from that boundary
}

func (x *Index) placeOf(e int32) place {
	if e <= x.firstBlock {
		return place{head: x.headAt[e]}
	}
	return x.laterPlaceOf(e)
}

func (x *Index) laterPlaceOf(e int32) place {
	b := x.blocks
	k := b.boundaries.After(e-1) - 1
	offset := e - b.boundaries.Ends[k]
	return place{x.headAt[b.starts[b.words[k]]+offset], b.ranks[k], offset}
}

// exceedsHead reports whether the string of some length at a place is longer than its head.
func (x *Index) exceedsHead(p place, length int32) bool {
	return p.boundary > 0 && length-p.offset > x.blocks.trigger
}

// SharedSuffix is the length of the common suffix of two prefixes that are not empty.
func (x *Index) SharedSuffix(i, j int32) int32 {
	if i == j {
		return i
	}
	p, q := x.placeOf(i), x.placeOf(j)
	if p.head != q.head {
		return x.heads.between(p.head, q.head)
	}
	return p.offset + x.blocks.between(p.boundary, q.boundary)
}

// EndAlike reports whether so many symbols before two different positions are the same. Its time does not grow with
// that length.
func (x *Index) EndAlike(i, j, length int32) bool {
	p, q := x.placeOf(i), x.placeOf(j)
	if p.head != q.head {
		return x.heads.reaches(p.head, q.head, length)
	}
	return x.blocks.reaches(p.boundary, q.boundary, length-p.offset)
}

// CommonSuffix counts how many of the last limit symbols before two positions are alike. The first is the earlier. It
// compares them one by one, which is quicker than SharedSuffix if they are few.
func (x *Index) CommonSuffix(i, j, limit int32) int32 {
	limit = min(limit, i)
	a, b := x.text.part(i-limit, i), x.text.part(j-limit, j)
	unlike := len(a)
	for unlike > 0 && a[unlike-1] == b[unlike-1] {
		unlike--
	}
	return int32((len(a) - unlike) >> x.text.shift)
}

// Agreement counts how many of the next limit symbols after two positions are alike.
func (x *Index) Agreement(i, j, limit int32) int32 {
	const fewSymbols = 512 // Comparing so many takes about as long as looking their blocks up.
	if x.blocks == nil || limit <= 2*fewSymbols+x.blocks.trigger {
		return x.text.agreement(i, j, limit)
	}
	direct := max(fewSymbols, x.blocks.trigger)
	agreed := x.text.agreement(i, j, direct)
	if agreed < direct {
		return agreed
	}
	// After a trigger that both have, their blocks begin together, and agree if their words are the same.
	b := x.blocks
	ends := b.boundaries.Ends
	k := b.boundaries.After(i + agreed - 1)
	if aligned := ends[k] - i; aligned < limit {
		if agreed += x.text.agreement(i+agreed, j+agreed, aligned-agreed); agreed < aligned {
			return agreed
		}
		other := b.words[b.boundaries.After(j+aligned-1):]
		whole := min(b.boundaries.After(i+limit-1)-1-k, len(other))
		agreed = ends[k+commonPrefix(bytesOf(b.words[k:][:whole]), bytesOf(other[:whole]))/4] - i
	}
	return agreed + x.text.agreement(i+agreed, j+agreed, limit-agreed)
}

// Touch reads what questions about some positions will need; see [flat.ReadAhead].
//
//go:noinline
func (x *Index) Touch(positions []int32) (sum int32) {
	for _, e := range positions {
		head := x.placeOf(e).head
		sum += x.heads.shared[0][head] + x.heads.first[0][head]
	}
	return sum
}

// CountLater counts the later occurrences of the next few suffixes of prefix e that are longer than some length. It
// leaves out those that repeat the head of another, and looks at only so many on each side.
func (x *Index) CountLater(e, length, most int32) (counts [4]int32) {
	first := x.heads.first[0]
	shared := x.heads.shared[0]
	own := x.placeOf(e).head
	common := length + int32(len(counts))
	for rank := own; rank > own-most && shared[rank] > length; rank-- {
		common = min(common, shared[rank])
		counts[common-length-1] += flat.Count(first[rank-1] > e)
	}
	common = length + int32(len(counts))
	for rank := own + 1; rank <= own+most && shared[rank] > length; rank++ {
		common = min(common, shared[rank])
		counts[common-length-1] += flat.Count(first[rank] > e)
	}
	for more := len(counts) - 1; more > 0; more-- {
		counts[more-1] += counts[more]
	}
	return counts
}
