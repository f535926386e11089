// Package positions chooses where a method may put ends, so that its time does not follow the text's length. Each
// choice starts from some positions and adds the first source of each, then the sources of those, and so on.
package positions

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/noise"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
)

// These lists have, for each generation of sources, the shortest repeat whose source is added. Sources gain a few
// phrases in ten thousand on prose, and each position costs time. A short repeat has its source in new text, all of
// which is near the end of some repeat.
var (
	shortestNearRepeats = []int32{18, 18}
	shortestNearParsing = []int32{1, 16, 16, 16, 16, 16, 16, 16}
)

const (
	// So many ends of a parsing just before a source are mapped to the same places in its copy.
	mappedEnds = 2
	// Where memory is short, whole blocks of 2^blockBits symbols are left out.
	blockBits = 10

	workPerChosen = 3
	workPerSource = 450
)

// Near is about the length of a phrase of new text. More finds nothing better, and takes memory.
const Near = 11

// NearRepeatEnds is where ends are likely: all of new text, and both ends of a long repeat. Deep
// inside one, an end is of use only as a source.
func NearRepeatEnds(x *index.Index) *bitset.Sparse {
	chosen := bitset.NewSparse(x.N)
	var done index.Window
	add := func(w index.Window) bool {
		for e := max(done.End, w.End-Near, 1); e < w.End; e++ {
			chosen.Add(e)
		}
		for e := max(done.Start+1, w.Start); e <= min(x.N, w.Start+Near); e++ {
			chosen.Add(e)
		}
		done = index.Window{End: w.End, Start: w.Start + Near}
		return true
	}
	x.Windows(add)
	add(index.Window{End: x.N, Start: x.N})
	return chosen
}

// NearRepeats returns, in rising order, the known positions and those near the ends of repeats. If these would be more
// than the most, the seed decides which are left out. The text's end must be among the known ones.
func NearRepeats(x *index.Index, known []int32, most int, seed uint64, working pace.Func) []int32 {
	w := walk{index: x, chosen: NearRepeatEnds(x), most: most}
	// Sources add up to a quarter.
	if all, room := w.chosen.Size(), (most-len(known))*4/5; all > room {
		w.chosen.DropPages(func(first int32) bool {
			return noise.At(first>>blockBits, seed)*float32(all) >= float32(room)
		})
	}
	return w.run(known, shortestNearRepeats, working)
}

// NearParsing returns, in rising order, the ends of a parsing, the furthest end that each of its phrases could have,
// and any other positions. It also repeats in each copy the ends that its source has.
func NearParsing(x *index.Index, ends, others []int32, working pace.Func) []int32 {
	w := walk{index: x, chosen: bitset.NewSparse(x.N), most: math.MaxInt}
	start := int32(0)
	for _, e := range ends {
		w.chosen.Add(e)
		w.chosen.Add(x.Furthest(start))
		start = e
	}
	finder := flat.NewFinder(ends)
	w.visit = func(e, source, length int32) {
		after := finder.After(source)
		for _, end := range ends[max(0, after-mappedEnds):after] {
			if source-end < length {
				w.chosen.Add(e - (source - end))
			}
		}
	}
	return w.run(others, shortestNearParsing, working)
}

type walk struct {
	index  *index.Index
	chosen *bitset.Sparse
	most   int
	visit  func(e, source, length int32) // It may be nil.
}

// run adds more positions, and then the sources. If it is stopped, it leaves the remaining sources out.
func (w *walk) run(more, shortest []int32, working pace.Func) []int32 {
	x := w.index
	for _, e := range more {
		w.chosen.Add(e)
	}
	copies := w.chosen.List()
	size := len(copies)
	work := workPerChosen*size + bitset.SparseWork(x.N)
	for _, least := range shortest {
		copies = slices.DeleteFunc(copies, func(e int32) bool { return x.Repeated(e-x.Explicit) < least })
		sources := copies[:0]
		for i := 0; i < len(copies) && size < w.most && working.NowAndThen(&work); i++ {
			flat.ReadAhead(copies, i, x.Touch)
			e := copies[i]
			length := x.Repeated(e - x.Explicit)
			source := x.First(e-x.Explicit, length)
			work += workPerSource
			if w.visit != nil {
				w.visit(e, source, length)
			}
			if !w.chosen.Has(source) {
				w.chosen.Add(source)
				sources = append(sources, source)
				size++
			}
		}
		copies = sources
	}
	working(work)
	return w.chosen.List()
}
