package index

import "github.com/lzend/lzend/internal/base/flat"

// repeats holds each position's repeat: its longest suffix that also ends earlier. The start of that never moves left,
// so most are stored only where it moves. Each also tells whether its earlier occurrence may overlap it.
type repeats struct {
	short []uint8 // by position of the first block: the length and overlapBit, or else isListed
	// The others are listed at the first of the positions that have the same start, which is complemented if it may
	// overlap. The list ends after the text.
	ends   *flat.Finder
	starts []int32
}

const (
	overlapBit = 1 << 7
	isListed   = overlapBit - 1
)

func (r *repeats) at(e int32) (length int32, overlaps bool) {
	if int(e) < len(r.short) && r.short[e] != isListed {
		return int32(r.short[e] &^ overlapBit), r.short[e] >= overlapBit
	}
	start := r.starts[r.ends.After(e)-1]
	return e - max(start, ^start), start < 0
}

// Repeated is the length of the longest suffix of prefix e that also ends earlier.
func (x *Index) Repeated(e int32) int32 {
	length, _ := x.repeats.at(e)
	return length
}

// Window says that a phrase which ends at End or later starts after Start symbols or more.
type Window struct{ End, Start int32 }

// Windows yields, in order, where the earliest start of a phrase moves right. It lets a copy overlap
// its source, so Longest may be stricter.
func (x *Index) Windows(yield func(Window) bool) {
	r := &x.repeats
	start := int32(0)
	for e := int32(1); e <= x.N; e++ {
		p := e - x.Explicit
		repeated, _ := r.at(p)
		if from := e - max(1, repeated+x.Explicit); from > start {
			if !yield(Window{e, from}) {
				return
			}
			start = from
		}
		if repeated > 0 && (int(p) >= len(r.short) || r.short[p] == isListed) {
			e = r.ends.Ends[r.ends.After(p)] - 1 + x.Explicit
		}
	}
}
