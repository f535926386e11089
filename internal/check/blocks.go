package check

import (
	"bytes"
	"iter"
	"slices"
	"sort"
)

// Finding a part of the data elsewhere, in memory that follows how much of the data is new. split.go puts a boundary
// after each trigger, and whether a string is one depends on that string alone. So the triggers that lie wholly within
// a part, and end before it does, give boundaries at the same places in each of its occurrences.
//
// With two or more of those, the part has whole blocks. They are looked up by their names, and the rest is compared.
// With fewer, an occurrence starts after the trigger of the block before the one in which it ends. It then lies in a
// piece, which is those two blocks with that trigger. The dictionary has each distinct piece once.
//
// Data with few repeats is a single block, and so its own dictionary.

type blocks struct {
	split
	names      spelling // of the blocks, which are equal if they and their triggers are
	sequence   *suffixes
	dictionary *suffixes
}

// starts yields, in any order, the offsets up to last at which the data from..to-1 occurs.
func (b *blocks) starts(from, to, last int) iter.Seq[int] {
	first, _ := slices.BinarySearch(b.boundaries, from+b.trigger)
	after, _ := slices.BinarySearch(b.boundaries, to)
	if after-first >= 2 {
		return b.startsByNames(from, to, last, first, after-1)
	}
	return b.startsInPieces(b.data[from:to], last)
}

// startsByNames takes the first and the last boundary within the part.
func (b *blocks) startsByNames(from, to, last, first, final int) iter.Seq[int] {
	before := b.data[from:b.boundaries[first]]
	behind := b.data[b.boundaries[final]:to]
	tooLate, _ := slices.BinarySearch(b.boundaries, last+len(before)+1)
	return func(yield func(int) bool) {
		for offset := range b.sequence.starts(b.names.part(first, final), (tooLate-1)*b.names.width) {
			k := offset / b.names.width
			if offset%b.names.width == 0 && bytes.HasSuffix(b.data[:b.boundaries[k]], before) &&
				bytes.HasPrefix(b.data[b.boundaries[k+final-first]:], behind) && !yield(b.boundaries[k]-len(before)) {
				return
			}
		}
	}
}

func (b *blocks) startsInPieces(pattern []byte, last int) iter.Seq[int] {
	return func(yield func(int) bool) {
		// The pieces are in the order of their first uses, so the later ones need no look.
		used := sort.Search(len(b.pieces), func(i int) bool { return b.pieces[i].uses[0] > last })
		if used == 0 {
			return
		}
		latest := b.pieces[used-1]
		for offset := range b.dictionary.starts(pattern, latest.from+min(latest.size, last-latest.uses[0])) {
			p := &b.pieces[sort.Search(used, func(i int) bool { return b.pieces[i].from > offset })-1]
			start := offset - p.from
			if end := start + len(pattern); end <= p.lead || end > p.size { // It does not end in the second block.
				continue
			}
			for i := 0; i < len(p.uses) && p.uses[i]+start <= last; i++ {
				if !yield(p.uses[i] + start) {
					return
				}
			}
		}
	}
}

// agreement counts how many of the limit bytes after i are like those after j.
func (b *blocks) agreement(i, j, limit int) int {
	bytewise := min(limit, comparedTriggers*(comparedBytes+b.trigger))
	equal := commonPrefix(b.data[i:i+bytewise], b.data[j:j+bytewise])
	if equal < bytewise || equal == limit {
		return equal
	}
	// Blocks that begin together and have the same names are passed over.
	k, _ := slices.BinarySearch(b.boundaries, i+b.trigger)
	l, _ := slices.BinarySearch(b.boundaries, j+b.trigger)
	if b.boundaries[k]-i <= equal && b.boundaries[k]-i == b.boundaries[l]-j {
		count := min(len(b.boundaries)-1-max(k, l), limit)
		same := commonPrefix(b.names.part(k, k+count), b.names.part(l, l+count)) / b.names.width
		equal = min(limit, b.boundaries[k+same]-i)
	}
	return equal + commonPrefix(b.data[i+equal:i+limit], b.data[j+equal:j+limit])
}

// Names are compared once so many bytes agree, which then nearly always hold a boundary.
const comparedTriggers, comparedBytes = 8, 256

// commonPrefix takes two slices of one length.
func commonPrefix(a, b []byte) (equal int) {
	for _, stride := range [...]int{512, 16, 1} {
		for equal+stride <= len(a) && a[equal] == b[equal] && bytes.Equal(a[equal:][:stride], b[equal:][:stride]) {
			equal += stride
		}
	}
	return equal
}
