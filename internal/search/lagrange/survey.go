package lagrange

import (
	"github.com/lzend/lzend/internal/base/radix"
	"github.com/lzend/lzend/internal/index"
)

// A survey lays out stretches of the text with all supplies of the constraints that have a price.
// In a collection those can be far more than the text has symbols, so none are kept: the
// occurrences of all constraints are read again for each group of stretches.

const (
	// A group holds so many supplies, or so many for each constraint.
	groupSupplies, groupSuppliesPerConstraint = 1 << 22, 3
	bytesPerListed                            = 20

	workPerListedConstraint, workPerScanned, workPerSupply = 40, 1, 50
)

type survey struct {
	index       *index.Index
	resources   Resources
	constraints []constraint
	accounts    []int32
	windows     []index.Window

	listed, spare []uint64 // pairs of an occurrence's end and its constraint, in order
}

func (v *survey) priced(id int) bool { return v.accounts[2*id] > 0 }

// highestRise is how far before a stretch an occurrence may end whose range starts in it.
func (v *survey) highestRise() int32 { return mostStairOccurrences * v.index.Explicit }

// stretches divides the text at the ends of a path.
func (v *survey) stretches(path []int32) []stretch {
	var sample []int32
	skip := 0
	for id, c := range v.constraints {
		if !v.priced(id) {
			continue
		}
		occurrences := c.occurrences(v.index)
		for ; skip < len(occurrences); skip += sampleEvery {
			if j := occurrences[skip]; j <= c.s {
				sample = append(sample, j)
			}
		}
		skip -= len(occurrences)
	}
	return divide(v.index, path, v.windows, sample, v.resources.Workers)
}

// nextGroup returns as many of the first stretches as can be listed together.
func (v *survey) nextGroup(stretches []stretch) []stretch {
	room := max(groupSupplies, groupSuppliesPerConstraint*len(v.constraints))
	if limit := v.resources.Memory; limit > 0 {
		room = min(room, int(limit/evaluationPart/bytesPerListed))
	}
	size := 0
	for size < len(stretches) && (size%v.resources.Workers > 0 || size == 0 || room >= stretches[size].items) {
		room -= stretches[size].items
		size++
	}
	return stretches[:size]
}

// list finds the supplies of a group of stretches. It returns false if it was stopped.
func (v *survey) list(group []stretch) bool {
	const batch = 1 << 12 // constraints between two reports of work
	from, to, expected := group[0].from, group[len(group)-1].to, 0
	for _, s := range group {
		from, expected = min(from, s.from), expected+s.items
	}
	from = max(0, from-v.highestRise())
	listed := resized(v.listed, expected)[:0]
	first, _ := placesBetween(v.constraints, from+1, v.index.N, func(c constraint) int32 { return c.a })
	work := 0
	for id := first; id < len(v.constraints); id++ {
		if c := &v.constraints[id]; v.priced(id) && c.s > from {
			occurrences, width := c.occurrences(v.index), uint32(min(to, c.s)-from)
			for _, j := range occurrences {
				if uint32(j-from-1) < width {
					listed = append(listed, radix.Pair(j, int32(id)))
				}
			}
			work += workPerListedConstraint + workPerScanned*len(occurrences)
		}
		if id%batch == 0 {
			if !v.resources.Pace(work) {
				return false
			}
			work = 0
		}
	}
	v.spare = resized(v.spare, len(listed))
	v.listed = radix.SortByHigh(listed, v.spare)
	if len(listed) > 0 && &v.listed[0] != &listed[0] {
		v.spare = listed
	}
	return v.resources.Pace(work)
}

// draw puts the rectangles of a stretch of the listed group into a draft.
func (v *survey) draw(w *workspace, where stretch) (work int) {
	w.rectangles = w.rectangles[:0]
	w.addDemands(where, v.constraints, v.index.Explicit, v.accounts)
	listed := between(v.listed, where.from+1-v.highestRise(), where.to, radix.High)
	for _, pair := range listed {
		c := &v.constraints[radix.Low(pair)]
		if s := c.supplyAt(v.index, radix.High(pair), radix.Low(pair)); where.from < s.first && s.first <= where.to {
			w.rectangles = s.appendTo(w.rectangles, &c.extent, v.index.Explicit)
		}
	}
	return workPerSupply * len(listed)
}

func (v *survey) layOut(w *workspace, s *section, where stretch) (work int) {
	s.stretch = where
	work = v.draw(w, where)
	work += w.layOut(&s.layout, where.from, where.to, v.windows, nil)
	w.costEndsAlike(&s.layout)
	return work
}
