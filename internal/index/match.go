package index

import (
	"iter"
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
)

// A string that is no longer than the head at its end occurs wherever a head ends with it. That is a range of heads,
// each with all its uses. A longer string occurs at those uses of one head whose boundaries are in a range.

// scannedPerWord is how many boundaries can be looked at in the time of searching the uses of one word.
const scannedPerWord = 32

// Match stands for the occurrences of a string.
type Match struct {
	from, to int32 // ranks of heads, or of boundaries
	head     int32 // It is anyHead if those are of heads.
}

const anyHead = -1

// Find looks up the suffix of prefix e with some length, which is from 1 to e.
func (x *Index) Find(e, length int32) Match { return x.findAt(x.placeOf(e), length) }

func (x *Index) findAt(p place, length int32) Match {
	if x.exceedsHead(p, length) {
		from, to := x.blocks.around(p.boundary, length-p.offset)
		return Match{from, to, p.head}
	}
	from, to := x.heads.around(p.head, length)
	return Match{from, to, anyHead}
}

// run is some occurrences: a range of a list of positions, each with an offset added.
type run struct {
	in               *minima
	from, to, offset int32
}

// eachRun visits runs that hold all occurrences up to a position, until that returns false.
func (x *Index) eachRun(m Match, last int32, visit func(run) bool) {
	b := x.blocks
	switch {
	case b == nil:
		visit(run{&x.heads.first, m.from, m.to, 0})
	case m.head == anyHead:
		for head := range x.heads.first.upTo(m.from, m.to, last) {
			if !visit(b.usesOf(head)) {
				return
			}
		}
	default:
		b.eachLongRun(m, visit)
	}
}

// eachLongRun goes through the boundaries or through the words with the head, whichever is quicker.
func (b *blocks) eachLongRun(m Match, visit func(run) bool) {
	head := b.heads[m.head]
	if (m.to-m.from)/scannedPerWord < head.toWord-head.fromWord {
		all := b.usesOf(m.head)
		hasHead := func(rank int32) bool { return uint32(b.useOfRank[rank]-all.from) < uint32(all.to-all.from) }
		for from := m.from; from < m.to; {
			to := from
			for to < m.to && hasHead(to) {
				to++
			}
			if from < to && !visit(run{&b.first, from, to, head.offset}) {
				return
			}
			from = to + 1
		}
		return
	}
	for word := head.fromWord; word < head.toWord; word++ {
		from := b.firstUseFrom(word, m.from)
		if from < b.firstUses[word+1] && b.rankOfUse[from] < m.to &&
			!visit(run{&b.uses, from, b.firstUseFrom(word, m.to), head.offset}) {
			return
		}
	}
}

// firstUseFrom is the first use of a word whose boundary has at least some rank, or one past its last.
func (b *blocks) firstUseFrom(word, rank int32) int32 {
	at, _ := slices.BinarySearch(b.rankOfUse[b.firstUses[word]:b.firstUses[word+1]], rank)
	return b.firstUses[word] + int32(at)
}

// Count is the number of occurrences.
func (x *Index) Count(m Match) (count int) {
	if x.blocks != nil && m.head == anyHead {
		return int(x.blocks.heads[m.to].before - x.blocks.heads[m.from].before)
	}
	x.eachRun(m, x.N, func(r run) bool {
		count += int(r.to - r.from)
		return true
	})
	return count
}

// RoughlyUpTo counts the occurrences that end at or before a position, in a sample if they are many.
func (x *Index) RoughlyUpTo(m Match, last int32) int {
	const sampled = 64
	stride := max(1, x.Count(m)/sampled)
	count, skipped := 0, 0
	x.eachRun(m, last, func(r run) bool {
		values := (*r.in)[0][r.from:r.to]
		for ; skipped < len(values); skipped += stride {
			count += int(flat.Count(values[skipped]+r.offset <= last))
		}
		skipped -= len(values)
		return true
	})
	return count * stride
}

// First is where the earliest occurrence of a string ends.
func (x *Index) First(e, length int32) int32 {
	m := x.Find(e, length)
	if m.head == anyHead {
		return x.heads.first.least(m.from, m.to)
	}
	x.blocks.eachLongRun(m, func(r run) bool {
		e = min(e, r.in.least(r.from, r.to)+r.offset)
		return true
	})
	return e
}

// AppendUpTo appends, in no useful order, the ends of the occurrences that end at or before a position. It passes over
// most later ones, and gives up if there are more than the most.
func (x *Index) AppendUpTo(list []int32, m Match, last int32, most int) (longer []int32, complete bool) {
	longest := len(list) + min(most, math.MaxInt32)
	x.eachRun(m, last, func(r run) bool {
		list = r.in.appendUpTo(list, r.from, r.to, last-r.offset, r.offset, longest)
		return len(list) <= longest
	})
	return list, len(list) <= longest
}

// UpTo yields the same a part at a time, each in the memory of a buffer.
func (x *Index) UpTo(m Match, last int32, buffer *[]int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		x.eachRun(m, last, func(r run) bool {
			*buffer = r.in.appendUpTo((*buffer)[:0], r.from, r.to, last-r.offset, r.offset, math.MaxInt)
			return yield(*buffer)
		})
	}
}

// TouchMatch reads what listing some occurrences starts with; see [flat.ReadAhead].
func (x *Index) TouchMatch(m Match) int32 {
	if m.head == anyHead {
		return x.heads.first[0][m.from]
	}
	return x.blocks.heads[m.head].offset + x.blocks.useOfRank[m.from]
}

// ShortestAlike is the least length at which a suffix of prefix e has no more occurrences than at the given one.
func (x *Index) ShortestAlike(e, length int32) int32 {
	m := x.Find(e, length)
	if m.head == anyHead {
		return 1 + max(x.heads.shared[0][m.from], x.heads.shared[0][m.to])
	}
	b := x.blocks
	shared := max(x.heads.shared[0][m.head], x.heads.shared[0][m.head+1])
	for _, outside := range b.nearestOutside(m) {
		if 0 < outside && outside < unlimited {
			shared = max(shared, b.heads[m.head].offset+b.between(outside, m.from))
		}
	}
	return 1 + shared
}

// nearestOutside returns the ranks of the nearest boundaries below and above a range that are followed by its head.
// Where there is none, that is 0 or unlimited.
func (b *blocks) nearestOutside(m Match) [2]int32 {
	below, above := int32(0), int32(unlimited)
	head := b.heads[m.head]
	for word := head.fromWord; word < head.toWord; word++ {
		use := b.firstUseFrom(word, m.from)
		if use > b.firstUses[word] {
			below = max(below, b.rankOfUse[use-1])
		}
		if use < b.firstUses[word+1] && b.rankOfUse[use] < m.to {
			use = b.firstUseFrom(word, m.to)
		}
		if use < b.firstUses[word+1] {
			above = min(above, b.rankOfUse[use])
		}
	}
	return [2]int32{below, above}
}
