package improve

import (
	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
)

// Candidate ends for annealing. A position is of use as an end if a parsing or a fractional one has
// it, if a phrase can go no further, or if it stands to one of those as a source to its copy.

// Sources gain a few phrases in ten thousand on prose. Each limit trades that against the number of
// candidates, to which a sweep's time is proportional.
const (
	longestChain = 8  // of sources of sources
	shortSource  = 16 // the length below which a source's own source is not followed
	mappedEnds   = 2  // before a source, that are mapped to its copy

	workPerCopy = 600
)

// Candidates returns positions in rising order, among them the ends of a parsing, and any others. If it is stopped,
// it leaves sources out.
func Candidates(x *index.Index, ends, others []int32, working pace.Func) []int32 {
	chosen := bitset.New(x.N)
	s := int32(0)
	for _, e := range ends {
		chosen.Add(e)
		chosen.Add(x.Furthest(s))
		s = e
	}
	for _, e := range others {
		chosen.Add(e)
	}
	finder := x.NewEndFinder(ends)
	copies := chosen.AppendTo(nil, 0)
	for i, e := range copies {
		if !working.Round(int32(i+1), int32(len(copies)), workPerCopy) {
			break
		}
		index.ReadAhead(copies, i, x.Touch)
		for depth := range longestChain {
			length := x.Repeated(e - x.Explicit)
			if length < 1 || depth > 0 && length < shortSource {
				break
			}
			source := x.First(e-x.Explicit, length)
			after := finder.After(source)
			for _, end := range ends[max(0, after-mappedEnds):after] {
				if source-end < length {
					chosen.Add(e - (source - end))
				}
			}
			if chosen.Has(source) {
				break
			}
			chosen.Add(source)
			e = source
		}
	}
	return chosen.AppendTo(nil, 0)
}
