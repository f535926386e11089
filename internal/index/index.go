// Package index answers which phrases a text allows.
//
// A parsing is a set of ends: the positions 1..n after which a phrase stops, n among them. A
// phrase is a copy followed by Explicit symbols. It is legal if it has one symbol, or if its copy
// is a suffix of the text up to an earlier end.
//
// Position e stands for the prefix of e symbols. The index sorts the prefixes as read backwards,
// so those that end with one string have consecutive ranks.
package index

import (
	"bytes"
	"encoding/binary"
	"errors"
	"iter"
	"math/bits"
	"sort"

	"github.com/lzend/lzend/internal/base/flat"
)

// ErrTooLong is the cause of errors about a text above a limit, or too long for the memory.
var ErrTooLong = errors.New("the text is too long")

// Index is immutable and may be shared between goroutines.
type Index struct {
	N        int32
	Explicit int32 // symbols after each copy: 0, or 1 for Kreft and Navarro

	bytes   []byte  // the text, if each symbol is a byte
	wide    []int32 // or else its ranks
	order   minima  // by rank: the position
	shared  minima  // by rank: the length of the suffix shared with the rank before; 0 at both ends
	rank    []int32 // by position
	repeats repeats
}

// Order lists the positions by rank.
func (x *Index) Order() []int32 { return x.order[0] }

// SharedByRank lists what each rank shares with the one before.
func (x *Index) SharedByRank() []int32 { return x.shared[0][:x.N] }

// Rank is the place of a position in Order.
func (x *Index) Rank(e int32) int32 { return x.rank[e] }

// Shared is the length of the common suffix of the prefixes with two ranks, the lower one first.
func (x *Index) Shared(lower, higher int32) int32 { return x.shared.least(lower+1, higher+1) }

// RanksOf is where in Order the Occurrences are.
func (x *Index) RanksOf(e, length int32) (from, to int32) { return x.ranksAround(x.rank[e], length) }

func (x *Index) ranksAround(rank, length int32) (from, to int32) {
	return x.shared.lastBelow(rank, length), x.shared.firstBelow(rank+1, length)
}

// Occurrences lists, in no useful order, where the suffix of prefix e with this length ends. The
// length is from 1 to e.
func (x *Index) Occurrences(e, length int32) []int32 {
	from, to := x.RanksOf(e, length)
	return x.order[0][from:to]
}

// AppendEarlier appends the Occurrences that end at or before a position. It takes time for those alone, and gives up
// if there are more than the most.
func (x *Index) AppendEarlier(list []int32, e, length, last int32, most int) (longer []int32, complete bool) {
	from, to := x.RanksOf(e, length)
	return x.appendUpTo(list, from, to, last, most)
}

func (x *Index) appendUpTo(list []int32, from, to, last int32, most int) (longer []int32, complete bool) {
	for rank := x.order.nextUpTo(from, to, last); rank < to; rank = x.order.nextUpTo(rank+1, to, last) {
		if most == 0 {
			return list, false
		}
		list = append(list, x.order[0][rank])
		most--
	}
	return list, true
}

// PositionsUpTo lists those of some ranks that are at or before a position. Where it is quicker to pass over the later
// ones than to leave them out, it lists those too. It may stop after the most.
func (x *Index) PositionsUpTo(fromRank, toRank, last int32, most int) []int32 {
	const fewRanks = 64
	const earlyPart = 8 // of the text
	if toRank-fromRank <= fewRanks || last >= x.N/earlyPart {
		return x.order[0][fromRank:toRank]
	}
	list, _ := x.appendUpTo(nil, fromRank, toRank, last, most)
	return list
}

// EndAlike reports whether so many symbols before two different positions are the same. Its time does not grow with
// that length.
func (x *Index) EndAlike(i, j, length int32) bool {
	return x.shared.allReach(min(x.rank[i], x.rank[j])+1, max(x.rank[i], x.rank[j])+1, length)
}

// SharedSuffix is the length of the common suffix of two prefixes that are not empty.
func (x *Index) SharedSuffix(i, j int32) int32 {
	if i == j {
		return i
	}
	return x.Shared(min(x.rank[i], x.rank[j]), max(x.rank[i], x.rank[j]))
}

// Earlier yields the positions before e that end like it, with the length of the common suffix,
// longest first. It looks no further than so many ranks.
func (x *Index) Earlier(e, ranks int32) iter.Seq2[int32, int32] {
	return func(yield func(position, shared int32) bool) {
		order := x.order[0]
		shared := x.shared[0]
		from, to := x.rank[e], x.rank[e]+1
		for below, above := shared[from], shared[to]; to-from < ranks && max(below, above) > 0; {
			next := to
			common := above
			if below >= above {
				from--
				next = from
				common = below
				below = min(below, shared[from])
			} else {
				to++
				above = min(above, shared[to])
			}
			if order[next] < e && !yield(order[next], common) {
				return
			}
		}
	}
}

// CountLater counts the later occurrences of the next few suffixes of prefix e that are longer than some length.
// It looks no further than so many ranks to each side.
func (x *Index) CountLater(e, length, ranks int32) (counts [4]int32) {
	order := x.order[0]
	shared := x.shared[0]
	own := x.rank[e]
	common := length + int32(len(counts))
	for rank := own; rank > own-ranks && shared[rank] > length; rank-- {
		common = min(common, shared[rank])
		counts[common-length-1] += flat.Count(order[rank-1] > e)
	}
	common = length + int32(len(counts))
	for rank := own + 1; rank <= own+ranks && shared[rank] > length; rank++ {
		common = min(common, shared[rank])
		counts[common-length-1] += flat.Count(order[rank] > e)
	}
	for more := len(counts) - 1; more > 0; more-- {
		counts[more-1] += counts[more]
	}
	return counts
}

// CommonSuffix counts how many of the last limit symbols before two positions are alike. The first is the earlier.
func (x *Index) CommonSuffix(i, j, limit int32) (length int32) {
	limit = min(limit, i)
	if x.wide != nil {
		return commonSuffix(x.wide[i-limit:i], x.wide[j-limit:j])
	}
	return commonSuffix(x.bytes[i-limit:i], x.bytes[j-limit:j])
}

func commonSuffix[T symbol](a, b []T) (length int32) {
	for k := len(a) - 1; k >= 0 && a[k] == b[k]; k-- {
		length++
	}
	return length
}

// ShortestAlike is the least length that has the same Occurrences.
func (x *Index) ShortestAlike(e, length int32) int32 {
	from, to := x.RanksOf(e, length)
	return 1 + max(x.shared[0][from], x.shared[0][to])
}

// First is the earliest of the Occurrences.
func (x *Index) First(e, length int32) int32 { return x.order.least(x.RanksOf(e, length)) }

// Agreement counts how many of the next limit symbols after two positions are alike.
func (x *Index) Agreement(i, j, limit int32) (length int32) {
	if x.wide != nil {
		for length < limit && x.wide[i+length] == x.wide[j+length] {
			length++
		}
		return length
	}
	a, b := x.bytes[i:i+limit], x.bytes[j:j+limit]
	const word = 8
	const stride = 256
	for length+word <= limit {
		differing := binary.LittleEndian.Uint64(a[length:]) ^ binary.LittleEndian.Uint64(b[length:])
		if differing != 0 {
			return length + int32(bits.TrailingZeros64(differing)/8)
		}
		length += word
		long := length == stride/4 // most agreements end sooner, and words find that end quickest
		for long && length+stride <= limit && bytes.Equal(a[length:][:stride], b[length:][:stride]) {
			length += stride
		}
	}
	for length < limit && a[length] == b[length] {
		length++
	}
	return length
}

// Longest bounds the length of a phrase that ends at e, in any parsing. As e grows, e-Longest(e)
// never falls.
func (x *Index) Longest(e int32) int32 { return max(1, x.fresh(e-x.Explicit)+x.Explicit) }

// ShortestCopy is the length from which a copy needs a source: one symbol is always a phrase.
func (x *Index) ShortestCopy() int32 { return 2 - x.Explicit }

// Fits reports whether the phrase from s to e is within Longest(e).
func (x *Index) Fits(s, e int32) bool {
	p := e - x.Explicit
	return e-s == 1 || p-s <= x.Repeated(p) && (!x.repeats.overlapping.Has(p) || x.First(p, p-s) <= s)
}

// Furthest bounds the end of a phrase that starts after s, for s < n.
func (x *Index) Furthest(s int32) int32 {
	tooFar := func(e int32) bool { return e > x.N || !x.Fits(s, e) }
	step := int32(1)
	for !tooFar(s + 2*step) {
		step *= 2
	}
	from := s + step
	return from + int32(sort.Search(int(step)-1, func(i int) bool { return tooFar(from + 1 + int32(i)) }))
}

// Floor is the size of the smallest parsing whose copies may end anywhere: a lower bound.
func (x *Index) Floor() int { return x.countBackwards(x.Longest) }

// LZ77 is z, the size of the LZ77 parsing whose copies may overlap their sources.
func (x *Index) LZ77() int { return x.countBackwards(x.Repeated) }

// LZ77NoOverlap is z_no.
func (x *Index) LZ77NoOverlap() int { return x.countBackwards(x.fresh) }

// countBackwards may start from the right since any part of an LZ77 phrase is a phrase too.
func (x *Index) countBackwards(longest func(e int32) int32) int {
	count := 0
	for e := x.N; e > 0; e -= max(1, longest(e)) {
		count++
	}
	return count
}
