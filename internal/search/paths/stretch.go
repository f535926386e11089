package paths

import (
	"slices"

	"github.com/lzend/lzend/internal/index"
)

// Sections keep a sweep within the cache, and let cores share it. Each owns a stretch of ends, and
// is laid out some phrases beyond it on both sides, since cheapest paths that start apart soon run
// together. The bound does not rest on that; see evaluate.go.

const (
	sectionItems  = 1 << 15 // windows and supplies; with more, a layout leaves the cache
	marginPhrases = 24      // a margin is swept twice; too narrow a one loses bound at the seams
	// SectionPhrases is the fewest phrases that are worth a section.
	SectionPhrases = 8 * marginPhrases
	// SampleEvery says that one in so many windows and supplies is looked at, to find stretches with equal work.
	SampleEvery = 61
)

// Stretch is the part of the text that a section covers.
type Stretch struct {
	Owned    Span
	From, To int32 // of the layout
	Items    int   // about how many windows and supplies it owns
}

// Divide splits the text, at ends of the path, into stretches with about equal work. The sample has the position of one
// supply in SampleEvery.
func Divide(x *index.Index, path []int32, windows Windows, sample []int32, workers int) []Stretch {
	for i := 0; i < len(windows); i += SampleEvery {
		sample = append(sample, windows[i].End)
	}
	slices.Sort(sample)
	parts := len(sample)*SampleEvery/sectionItems/workers*workers + workers
	var stretches []Stretch
	next := Stretch{Owned: Span{First: 1}}
	done := 0
	doneItems := 0
	for part := 1; part < parts && len(sample) > 0; part++ {
		item := part * len(sample) / parts
		at, _ := slices.BinarySearch(path, sample[item])
		if at < done+SectionPhrases || at+SectionPhrases > len(path) {
			continue
		}
		seam := path[at]
		next.Owned.Last = seam
		next.To = path[at+marginPhrases]
		next.Items = (item - doneItems) * SampleEvery
		stretches = append(stretches, next)
		next = Stretch{Owned: Span{First: seam + 1}, From: min(path[at-marginPhrases], windows.Earliest(seam+1))}
		done = at
		doneItems = item
	}
	next.Owned.Last = x.N
	next.To = x.N
	next.Items = (len(sample) - doneItems) * SampleEvery
	return append(stretches, next)
}
