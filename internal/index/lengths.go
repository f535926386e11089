package index

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/parallel"
)

// This file works the repeats out. Where a head first occurs, its repeat is shorter than itself, and so follows from
// the sorted heads alone. Elsewhere the repeat is followed from one source to the next.

// measureHeads takes the first position of each head in the dictionary, by rank. For each of those it leaves the length
// of the repeat, which is complemented if that may overlap. It works on each last symbol by itself.
func (b *builder) measureHeads(order, lengths []int32) {
	starts := make([]int32, 1, len(order)/grain+2)
	for rank, size := int32(0), int32(len(order)); rank < size; {
		rank = b.heads.shared.firstBelow(min(rank+grain, size), 1)
		starts = append(starts, rank)
	}
	shared := b.heads.shared[0]
	stacks := make([][]int32, max(1, b.workers))
	parallel.Each(len(starts)-1, b.workers, func(worker, i int) {
		from, to := starts[i], starts[i+1]
		stacks[worker] = flat.Resized(stacks[worker], int(min(to-from, slices.Max(shared[from:to])))+1)
		joinGroups(order[from:to], shared[from:], lengths, stacks[worker][:0])
	})
}

// joinGroups goes through the groups of ranks with a common suffix, inner ones first. Where two
// groups join, the later of their first positions has found its longest repeat.
//
// An open group is known by its first position, whose length is not yet needed and meanwhile
// holds what the group shares.
func joinGroups(order, shared, lengths, open []int32) {
	for rank, first := range order {
		flat.ReadAhead(order, rank, func(next []int32) int32 { return touch(lengths, next) })
		next := shared[rank+1]
		for len(open) > 0 {
			top := open[len(open)-1]
			common := lengths[top]
			if common < next {
				break
			}
			open = open[:len(open)-1]
			late := max(top, first)
			first = min(top, first)
			if late-first < common { // They are no further apart in the dictionary than in the text.
				common = ^common
			}
			lengths[late] = common
		}
		lengths[first] = next
		if next > 0 {
			open = append(open, first)
		}
	}
}

//go:noinline
func touch(values, places []int32) (sum int32) {
	for _, at := range places {
		sum += values[at]
	}
	return sum
}

// repeatList is a part of the list of repeats.
type repeatList struct{ ends, starts []int32 }

// add takes a length as measureHeads leaves it. Once a repeat may overlap, so may its longer ones.
func (l *repeatList) add(e, length int32) {
	start := e - max(length, ^length)
	listed := start
	if length < 0 {
		listed = ^start
	}
	if last := len(l.starts) - 1; last < 0 || l.starts[last] != listed && l.starts[last] != ^start {
		l.ends = append(l.ends, e)
		l.starts = append(l.starts, listed)
	}
}

// listRepeats takes what measureHeads has left. For a text of several blocks, all else must be ready.
func (b *builder) listRepeats(lengths []int32) {
	b.repeats.short = memory.Large[uint8](int(b.firstBlock + 1))
	parts := make([]repeatList, b.N/grain+1)
	b.inChunks(b.N+1, func(from, to int32) {
		part := &parts[from/grain]
		b.listInFirstBlock(part, lengths, max(from, 1), min(to, b.firstBlock+1))
		b.listInLaterBlocks(part, lengths, max(from, b.firstBlock+1), to)
	})
	size := 0
	for _, part := range parts {
		size += len(part.ends)
	}
	if size == 0 {
		return
	}
	ends := make([]int32, 0, size+1)
	b.repeats.starts = make([]int32, 0, size)
	for _, part := range parts {
		ends = append(ends, part.ends...)
		b.repeats.starts = append(b.repeats.starts, part.starts...)
	}
	b.repeats.ends = flat.NewFinder(append(ends, b.N+1))
}

// listInFirstBlock also lists the short repeat after a long one, which tells where that stops.
func (b *builder) listInFirstBlock(list *repeatList, lengths []int32, from, to int32) {
	isLong := func(length int32) bool { return max(length, ^length) >= isListed }
	for e := from; e < to; e++ {
		length := lengths[e]
		switch {
		case isLong(length):
			b.repeats.short[e] = isListed
		case length < 0:
			b.repeats.short[e] = uint8(^length) | overlapBit
		default:
			b.repeats.short[e] = uint8(length)
		}
		if isLong(length) || e > 1 && isLong(lengths[e-1]) {
			list.add(e, length)
		}
	}
}

func (b *builder) listInLaterBlocks(list *repeatList, lengths []int32, from, to int32) {
	start := int32(0) // No repeat from here on starts sooner.
	for e := from; e < to; e++ {
		k := b.blocks.boundaries.After(e-1) - 1
		offset := e - b.blocks.boundaries.Ends[k]
		at := b.blocks.starts[b.blocks.words[k]] + offset
		source := b.heads.first[0][b.headAt[at]]
		if source == e {
			list.add(e, lengths[at])
			start = e - max(lengths[at], ^lengths[at])
			continue
		}
		length, source := b.longestRepeat(e, source, e-start)
		start = e - length
		further := b.Agreement(source, e, to-1-e)
		if source <= start {
			list.add(e, length)
		}
		if apart := max(0, start-source+1); apart <= further {
			list.add(e+apart, ^(length + apart))
		}
		e += further
	}
}

// longestRepeat takes an earlier position with the same head, and a length that the repeat does not exceed. It returns
// the repeat's length, and its first occurrence.
func (b *builder) longestRepeat(e, source, longest int32) (length, first int32) {
	if first = b.First(e, longest); first < e {
		return longest, first
	}
	longest--
	length = b.SharedSuffix(source, e)
	// After an edit most repeats are short, so each try at most doubles the length.
	for tried := length + 1; length < longest; tried = length + 1 + min(length, (longest-length-1)/2) {
		if first = b.First(e, tried); first < e {
			source = first
			length = b.SharedSuffix(source, e)
		} else {
			longest = tried - 1
		}
	}
	return length, source
}
