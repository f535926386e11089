package improve

import (
	"slices"

	"github.com/lzend/lzend/internal/base/noise"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/paths"
)

// Merge chooses among the ends of good parsings. They agree in most, which are kept, and each has flaws of
// its own. The others need not be legal.
func Merge(x *index.Index, best []int32, others [][]int32, effort Effort) Outcome {
	m := &chooser{Effort: effort, index: x}
	all := slices.Concat(append(others, best)...)
	slices.Sort(all)
	for i := 0; i < len(all); {
		e := all[i]
		first := i
		for i < len(all) && all[i] == e {
			i++
		}
		if i-first > len(others) {
			m.kept = append(m.kept, e)
		} else {
			m.free = append(m.free, e)
		}
	}
	return m.choose(best)
}

// Round chooses among the ends on which the best parsing and the linear program disagree by more than a
// tolerance, guided by the shares. This is known as relaxation induced neighbourhood search.
func Round(x *index.Index, best []int32, shares []paths.Share, tolerance float32, effort Effort) Outcome {
	m := &chooser{Effort: effort, index: x, guide: []float32{}}
	for ends := best; len(ends) > 0; {
		e := ends[0]
		share := float32(0)
		taken := float32(0)
		if len(shares) > 0 && shares[0].Position <= e {
			e = shares[0].Position
			share = shares[0].Value
			shares = shares[1:]
		}
		if e == ends[0] {
			taken = 1
			ends = ends[1:]
		}
		// The tolerance varies from end to end, or else each time would be like the last.
		agrees := max(share-taken, taken-share) <= tolerance*2*noise.At(e, effort.Seed)
		switch {
		case !agrees && e < x.N:
			m.free = append(m.free, e)
			m.guide = append(m.guide, share)
		case taken == 1:
			m.kept = append(m.kept, e)
		}
	}
	return m.choose(best)
}
