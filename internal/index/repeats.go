package index

import (
	"encoding/binary"
	"math"
	"slices"
	"sort"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/parallel"
)

// repeats holds, for each position, the length of its longest suffix that also ends earlier. The
// start of that suffix never moves left, so long ones are stored only where it moves.
type repeats struct {
	short       []uint8 // by position; longRepeat if it is in long
	long        []Window
	overlapping bitset.Set // positions whose earlier occurrence may overlap the suffix
}

const longRepeat = math.MaxUint8

// Window says that a phrase which ends at End or later starts after Start symbols or more.
type Window struct{ End, Start int32 }

// findRepeats works on each last symbol by itself.
func (b *builder) findRepeats() {
	starts := []int32{0}
	for rank := int32(0); rank < b.N; {
		rank = b.shared.firstBelow(min(rank+grain, b.N), 1)
		starts = append(starts, rank)
	}
	stacks := make([][]int32, max(1, b.workers))
	parallel.Each(len(starts)-1, b.workers, func(worker, i int) {
		from, to := starts[i], starts[i+1]
		stacks[worker] = flat.Resized(stacks[worker], int(min(to-from, slices.Max(b.shared[0][from:to])))+1)
		b.joinGroups(from, to, stacks[worker][:0])
	})
	b.repeats = repeats{short: memory.Large[uint8](int(b.N + 1)), overlapping: bitset.New(b.N)}
	longs := make([][]Window, b.N/grain+1)
	b.inChunks(b.N+1, func(from, to int32) {
		part := b.repeats
		for e := max(from, 2); e < to; e++ {
			part.add(e, b.byPosition[e])
		}
		longs[from/grain] = part.long
	})
	b.repeats.long = slices.CompactFunc(slices.Concat(longs...), func(v, w Window) bool { return v.Start == w.Start })
}

// joinGroups goes through the groups of ranks with a common suffix, inner ones first. Where two
// groups join, the later of their first positions has found its longest repeat.
//
// An open group is known by its first position, whose length is not yet needed and meanwhile
// holds what the group shares.
func (b *builder) joinGroups(from, to int32, open []int32) {
	lengths := b.byPosition
	order := b.order[0]
	shared := b.shared[0]
	for rank := from; rank < to; rank++ {
		if rank%TouchedAtOnce == 0 {
			touch(lengths, order[rank:min(to, rank+TouchedAtOnce)])
		}
		first := order[rank]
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
			if late-first < common {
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

func (r *repeats) add(e, length int32) {
	if length < 0 {
		length = ^length
		r.overlapping.Add(e)
	}
	r.short[e] = uint8(min(length, longRepeat))
	if length >= longRepeat && (len(r.long) == 0 || r.long[len(r.long)-1].Start != e-length) {
		r.long = append(r.long, Window{e, e - length})
	}
}

// Repeated is the length of the longest suffix of prefix e that also ends earlier.
func (x *Index) Repeated(e int32) int32 {
	r := &x.repeats
	if r.short[e] < longRepeat {
		return int32(r.short[e])
	}
	return e - r.long[sort.Search(len(r.long), func(i int) bool { return r.long[i].End > e })-1].Start
}

// fresh is the length of the longest suffix of prefix e that also occurs wholly before its own start.
func (x *Index) fresh(e int32) int32 {
	length := x.Repeated(e)
	if !x.repeats.overlapping.Has(e) {
		return length
	}
	// The first occurrence of a shorter suffix is no later, so its distance from e is a length that fits.
	fits := min(length, e-x.First(e, length))
	for fits < length {
		middle := (fits + length + 1) / 2
		if distance := e - x.First(e, middle); distance >= middle {
			fits = middle
			length = min(length, distance)
		} else {
			fits = max(fits, distance)
			length = middle - 1
		}
	}
	return fits
}

// Windows yields, in order, where the earliest start of a phrase moves right. It lets a copy overlap
// its source, so Longest may be stricter.
func (x *Index) Windows(yield func(Window) bool) {
	r := &x.repeats
	start := int32(0)
	long := -1
	for e := int32(1); e <= x.N; e++ {
		p := e - x.Explicit
		repeated := int32(r.short[p])
		if repeated == longRepeat {
			for long+1 < len(r.long) && r.long[long+1].End <= p {
				long++
			}
			repeated = p - r.long[long].Start
		}
		if from := e - max(1, repeated+x.Explicit); from > start {
			if !yield(Window{e, from}) {
				return
			}
			start = from
		}
		if r.short[p] == longRepeat {
			e = r.lastOfLong(p, long) + x.Explicit
		}
	}
}

// lastOfLong skips positions from p on that have the same long repeat.
func (r *repeats) lastOfLong(p int32, long int) int32 {
	const stride = 8
	limit := int32(len(r.short))
	if long+1 < len(r.long) {
		limit = r.long[long+1].End
	}
	for p+stride < limit && binary.LittleEndian.Uint64(r.short[p+1:]) == math.MaxUint64 {
		p += stride
	}
	return p
}

// Near is about the length of a phrase of new text. More finds nothing better, and takes memory.
const Near = 11

// NearRepeatEnds is where ends are likely: all of new text, and both ends of a long repeat. Deep
// inside one, an end is of use only as a source.
func (x *Index) NearRepeatEnds() bitset.Set {
	chosen := bitset.New(x.N)
	var done Window
	add := func(w Window) bool {
		for e := max(done.End, w.End-Near, 1); e < w.End; e++ {
			chosen.Add(e)
		}
		for e := max(done.Start+1, w.Start); e <= min(x.N, w.Start+Near); e++ {
			chosen.Add(e)
		}
		done = Window{End: w.End, Start: w.Start + Near}
		return true
	}
	x.Windows(add)
	add(Window{End: x.N, Start: x.N})
	return chosen
}
