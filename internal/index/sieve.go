package index

import (
	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
)

// Sieve finds the occurrences that have one of some ends strictly inside or, with explicit symbols, at their own end.
// It passes over whole blocks of the others. The least length at which an occurrence has such an end is its need.
type Sieve struct {
	index *Index
	// Each list bounds needs from below. Those of the second level leave out the offset from the boundary.
	heads, boundaries, uses minima
}

// SieveBytes is about what a sieve holds.
func (x *Index) SieveBytes() int64 {
	numbers := len(x.heads.first[0])
	if x.blocks != nil {
		numbers += 2 * len(x.blocks.ranks)
	}
	return 4 * int64(numbers) * fanOut / (fanOut - 1)
}

// NewSieve takes ends in rising order, from 0 to N. It has tasks of about equal size done by each, and returns nil if
// that says that it was stopped.
func (x *Index) NewSieve(ends []int32, each func(tasks int, task func(i int) (items int)) bool) *Sieve {
	s := &Sieve{index: x}
	finder := flat.NewFinder(append(ends[:len(ends):len(ends)], x.N+1))
	lastEnd := func(position int32) int32 { return ends[finder.After(position-1+x.Explicit)-1] }
	fill := func(list *minima, size int, need func(i int32) int32) bool {
		needs := memory.Large[int32](size)
		going := each(size/grain+1, func(task int) int {
			from, to := task*grain, min(size, (task+1)*grain)
			for i := from; i < to; i++ {
				needs[i] = need(int32(i))
			}
			return to - from
		})
		*list = newMinima(needs)
		return going
	}
	b := x.blocks
	going := b == nil || fill(&s.boundaries, len(b.ranks), func(rank int32) int32 {
		boundary := b.first[0][rank]
		return boundary + 1 - lastEnd(b.boundaries.Ends[b.boundaries.After(boundary)])
	}) && fill(&s.uses, len(b.ranks), func(use int32) int32 { return s.boundaries[0][b.rankOfUse[use]] })
	if !going || !fill(&s.heads, len(x.heads.first[0]), func(head int32) int32 {
		if first := x.heads.first[0][head]; first <= x.firstBlock {
			return first + 1 - lastEnd(first)
		}
		uses := b.usesOf(head)
		return s.uses.least(uses.from, uses.to) + uses.offset
	}) {
		return nil
	}
	return s
}

// Walk goes through the earlier positions that end like one, those that share most first. It meets those with the same
// head in the second level, and then the uses of one other head after another.
type Walk struct {
	sieve            *Sieve
	end              int32
	own              place
	boundaries, head walker
	uses             run   // These are left of the latest head,
	shared           int32 // which shares so much.
}

// Walk starts a walk through the occurrences of the suffixes of prefix e, up to some length. A nil sieve passes over
// none.
func (x *Index) Walk(s *Sieve, e, longest int32) Walk {
	if s == nil {
		s = &Sieve{index: x}
	}
	w := Walk{sieve: s, end: e, own: x.placeOf(e)}
	w.head = walker{level: &x.heads, needs: s.heads, end: e, shortest: x.ShortestCopy()}
	w.head.start(w.own.head, longest)
	switch {
	case w.own.boundary == 0 || x.heads.first[0][w.own.head] == e:
	case x.exceedsHead(w.own, longest):
		w.boundaries = walker{level: &x.blocks.level, needs: s.boundaries, end: e - w.own.offset}
		w.boundaries.shortest = x.blocks.trigger
		w.boundaries.start(w.own.boundary, longest-w.own.offset)
	default:
		w.uses = x.blocks.usesOf(w.own.head)
		w.shared = longest
	}
	return w
}

// Next returns a position and how much it shares, which is less than ShortestCopy at the end. From now on only
// suffixes of up to this length matter. Every position whose need is within both comes up, and some others.
func (w *Walk) Next(longest int32) (position, shared int32) {
	x := w.sieve.index
	b := x.blocks
	for w.boundaries.hasMore() {
		at := w.boundaries.next(longest - w.own.offset)
		if all := b.usesOf(w.own.head); all.from <= b.useOfRank[at.rank] && b.useOfRank[at.rank] < all.to {
			return b.first[0][at.rank] + all.offset, min(at.shared+all.offset, longest)
		}
	}
	for {
		if position = w.nextUse(min(w.shared, longest)); position > 0 {
			return position, min(w.shared, longest)
		}
		if !w.head.hasMore() {
			return 0, 0
		}
		at := w.head.next(longest)
		if first := x.heads.first[0][at.rank]; first <= x.firstBlock {
			return first, min(at.shared, longest)
		}
		w.uses = b.usesOf(at.rank)
		w.shared = at.shared
	}
}

// nextUse returns 0 once no use is left that is early enough, and may have a need within some length.
func (w *Walk) nextUse(length int32) (position int32) {
	for u := &w.uses; u.from < u.to; {
		early := u.in.nextUpTo(u.from, u.to, w.end-1-u.offset)
		if u.from = early; w.sieve.uses != nil {
			u.from = w.sieve.uses.nextUpTo(early, u.to, length-u.offset)
		}
		if u.from == early && early < u.to {
			u.from++
			return (*u.in)[0][early] + u.offset
		}
	}
	return 0
}

// walker goes through one level, outwards from a rank.
type walker struct {
	*level
	needs        minima // It may be nil.
	end          int32  // Only strings that first end before this are wanted,
	shortest     int32  // and that share so much.
	below, above frontier
}

// frontier is the next rank on one side, and what it shares. That is 0 once there is none.
type frontier struct{ rank, shared int32 }

func (w *walker) start(rank, longest int32) {
	w.below = w.down(frontier{rank, unlimited}, longest)
	w.above = w.up(frontier{rank, unlimited}, longest)
}

func (w *walker) hasMore() bool { return max(w.below.shared, w.above.shared) > 0 }

func (w *walker) next(longest int32) (at frontier) {
	if w.below.shared >= w.above.shared {
		at = w.below
		w.below = w.down(at, longest)
	} else {
		at = w.above
		w.above = w.up(at, longest)
	}
	return at
}

// mayHold tells whether a block of ranks may have a position of interest.
func (w *walker) mayHold(height int, block, length int32) bool {
	return w.first[height][block] < w.end && (w.needs == nil || w.needs[height][block] <= length)
}

func (w *walker) down(from frontier, longest int32) frontier {
	shared := min(from.shared, w.shared[0][from.rank])
	for height, block := 0, from.rank-1; shared >= w.shortest; {
		switch {
		case !w.mayHold(height, block, min(shared, longest)):
			shared = min(shared, w.shared[height][block])
			for ; block%fanOut == 0 && height+1 < len(w.first); height++ {
				block /= fanOut
			}
			block--
		case height == 0:
			return frontier{block, shared}
		default:
			height--
			block = block*fanOut + fanOut - 1
		}
	}
	return frontier{}
}

func (w *walker) up(from frontier, longest int32) frontier {
	shared := from.shared
	for height, block := 0, from.rank+1; int(block) < len(w.first[height]); {
		if height == 0 {
			shared = min(shared, w.shared[0][block])
		}
		switch {
		case shared < w.shortest:
			return frontier{}
		case !w.mayHold(height, block, min(shared, longest)):
			shared = min(shared, w.shared[height][block])
			for block++; block%fanOut == 0 && height+1 < len(w.first); height++ {
				block /= fanOut
			}
		case height == 0:
			return frontier{block, shared}
		default:
			height--
			block *= fanOut
		}
	}
	return frontier{}
}
