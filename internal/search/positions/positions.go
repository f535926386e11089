// Package positions chooses where a method may put ends, so that its time does not follow the text's length. Each
// choice starts from some positions and adds the first source of each, then the sources of those, and so on.
package positions

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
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

// NearRepeats returns, in rising order, the known positions and those near the ends of repeats. If these would be more
// than the most, the seed decides which are left out. The text's end must be among the known ones.
func NearRepeats(x *index.Index, known []int32, most int, seed uint64, working pace.Func) []int32 {
	w := walk{index: x, chosen: x.NearRepeatEnds(), most: most}
	// Sources add up to a quarter.
	if all, room := w.chosen.Size(), (most-len(known))*4/5; all > room {
		for word := range w.chosen {
			if index.Noise(int32(word>>(blockBits-6)), seed)*float32(all) >= float32(room) {
				w.chosen[word] = 0
			}
		}
	}
	return w.run(known, shortestNearRepeats, working)
}

// NearParsing returns, in rising order, the ends of a parsing, the furthest end that each of its phrases could have,
// and any other positions. It also repeats in each copy the ends that its source has.
func NearParsing(x *index.Index, ends, others []int32, working pace.Func) []int32 {
	w := walk{index: x, chosen: bitset.New(x.N), most: math.MaxInt}
	start := int32(0)
	for _, e := range ends {
		w.chosen.Add(e)
		w.chosen.Add(x.Furthest(start))
		start = e
	}
	finder := x.NewEndFinder(ends)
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
	chosen bitset.Set
	most   int
	visit  func(e, source, length int32) // It may be nil.
}

// run adds more positions, and then the sources. If it is stopped, it leaves the remaining sources out.
func (w *walk) run(more, shortest []int32, working pace.Func) []int32 {
	x := w.index
	for _, e := range more {
		w.chosen.Add(e)
	}
	size := w.chosen.Size()
	copies := w.chosen.AppendTo(make([]int32, 0, size), 0)
	work := workPerChosen*size + int(x.N)/32
	for _, least := range shortest {
		copies = slices.DeleteFunc(copies, func(e int32) bool { return x.Repeated(e-x.Explicit) < least })
		sources := copies[:0]
		for i := 0; i < len(copies) && size < w.most && working.NowAndThen(&work); i++ {
			index.ReadAhead(copies, i, x.Touch)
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
	return w.chosen.AppendTo(make([]int32, 0, w.chosen.Size()), 0)
}
