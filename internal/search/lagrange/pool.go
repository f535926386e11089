package lagrange

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/base/radix"
	"github.com/lzend/lzend/internal/index"
)

// The pool of constraints, supplies and windows. Each is a flat list in the text's order, so that a
// section's are a slice of it. What is new waits until the next layout.

const (
	// What the pool and its layout take, about.
	bytesPerConstraint, bytesPerSupply, bytesPerRectangle, bytesPerNode = 64, 20, 33, 28

	workPerKept, workPerAdmitted = 8, 100
)

type pool struct {
	constraints []constraint   // by a
	prices      []price        // by constraint
	working     []supply       // by first: the supplies that steps take into account
	windows     []index.Window // never changed in place

	// Waiting constraints are numbered on from the others.
	newConstraints []constraint
	newPrices      []price
	newSupplies    []supply
	newWindows     []index.Window
}

func (p *pool) clone() pool {
	return pool{
		slices.Clone(p.constraints), slices.Clone(p.prices), slices.Clone(p.working), p.windows,
		slices.Clone(p.newConstraints), slices.Clone(p.newPrices), slices.Clone(p.newSupplies), slices.Clone(p.newWindows),
	}
}

func (p *pool) bytes(explicit int32) int64 {
	constraints, supplies := int64(len(p.constraints)+len(p.newConstraints)), int64(len(p.working)+len(p.newSupplies))
	return constraints*(bytesPerConstraint+bytesPerRectangle) + supplies*(bytesPerSupply+bytesPerRectangle<<explicit)
}

func compareExtents(c, d extent) int {
	if c.a != d.a {
		return cmp.Compare(c.a, d.a)
	}
	return cmp.Or(cmp.Compare(c.s, d.s), cmp.Compare(c.b, d.b), cmp.Compare(c.rise, d.rise))
}

func (p *pool) add(c constraint, at price, supplies []supply) {
	for _, s := range supplies {
		s.constraint = int32(len(p.constraints) + len(p.newConstraints))
		p.newSupplies = append(p.newSupplies, s)
	}
	p.newConstraints, p.newPrices = append(p.newConstraints, c), append(p.newPrices, at)
}

func (p *pool) addWindow(x *index.Index, e int32) {
	p.newWindows = append(p.newWindows, index.Window{End: e, Start: e - x.Longest(e)})
}

func supplyPosition(s supply) int32 { return s.first }

// renew admits what is waiting, and drops the constraints that are spent by this step.
func (p *pool) renew(step int32) (work int) {
	work = workPerKept*(len(p.constraints)+len(p.working)) + workPerAdmitted*(len(p.newConstraints)+len(p.newSupplies))
	p.renewWindows()
	p.renewSupplies(p.renewConstraints(step))
	p.newConstraints, p.newPrices, p.newSupplies, p.newWindows = nil, nil, nil, nil
	return work
}

const dropped = -1

// renewConstraints returns the new number of each constraint.
func (p *pool) renewConstraints(step int32) (numbers []int32) {
	old := len(p.constraints)
	numbers = make([]int32, old+len(p.newConstraints))
	admitted := p.unknown()
	for i := range p.newConstraints {
		numbers[old+i] = dropped
	}
	keptIDs := make([]int32, 0, old)
	for id := range int32(old) {
		numbers[id] = dropped
		if !p.prices[id].spent(step) {
			p.constraints[len(keptIDs)], p.prices[len(keptIDs)] = p.constraints[id], p.prices[id]
			keptIDs = append(keptIDs, id)
		}
	}
	kept, total := len(keptIDs)-1, len(keptIDs)+len(admitted)
	p.constraints, p.prices = extended(p.constraints, total), extended(p.prices, total)
	for at, fresh := total-1, len(admitted)-1; at >= 0; at-- {
		if fresh < 0 || kept >= 0 && compareExtents(p.constraints[kept].extent, p.newConstraints[admitted[fresh]].extent) > 0 {
			p.constraints[at], p.prices[at], numbers[keptIDs[kept]] = p.constraints[kept], p.prices[kept], int32(at)
			kept--
		} else {
			i := admitted[fresh]
			p.constraints[at], p.prices[at], numbers[old+int(i)] = p.newConstraints[i], p.newPrices[i], int32(at)
			fresh--
		}
	}
	return numbers
}

// unknown lists in order the waiting constraints that the pool lacks, each once.
func (p *pool) unknown() []int32 {
	order := make([]int32, len(p.newConstraints))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int { return compareExtents(p.newConstraints[i].extent, p.newConstraints[j].extent) })
	order = slices.CompactFunc(order, func(i, j int32) bool { return p.newConstraints[i].extent == p.newConstraints[j].extent })
	known := p.constraints
	return slices.DeleteFunc(order, func(i int32) bool {
		for len(known) > 0 && compareExtents(known[0].extent, p.newConstraints[i].extent) < 0 {
			known = known[1:]
		}
		return len(known) > 0 && known[0].extent == p.newConstraints[i].extent
	})
}

func (p *pool) renewSupplies(numbers []int32) {
	kept, fresh := renumbered(p.working, numbers), renumbered(p.newSupplies, numbers)
	keys := make([]uint64, len(fresh))
	for i, s := range fresh {
		keys[i] = radix.Pair(s.first, int32(i))
	}
	keys = radix.SortByHigh(keys, nil)
	p.working = extended(kept, len(kept)+len(fresh))
	old := len(kept) - 1
	for i, key := range slices.Backward(keys) {
		next := fresh[radix.Low(key)]
		for ; old >= 0 && p.working[old].first > next.first; old-- {
			p.working[old+i+1] = p.working[old]
		}
		p.working[old+i+1] = next
	}
}

func renumbered(supplies []supply, numbers []int32) []supply {
	kept := int32(0)
	for _, s := range supplies {
		s.constraint = numbers[s.constraint]
		supplies[kept] = s
		kept += count(s.constraint != dropped)
	}
	return supplies[:kept]
}

// extended keeps a slice's contents. It grows by less than append does, since these are the largest lists.
func extended[T comparable](slice []T, length int) []T {
	longer := resized(slice, length)
	if cap(slice) < length {
		copy(longer, slice)
	}
	return longer
}

// renewWindows keeps only the windows that say more than those before them.
func (p *pool) renewWindows() {
	if len(p.newWindows) == 0 {
		return
	}
	slices.SortFunc(p.newWindows, func(a, b index.Window) int { return cmp.Compare(a.End, b.End) })
	merged, start := make([]index.Window, 0, len(p.windows)+len(p.newWindows)), int32(0)
	for old, fresh := p.windows, p.newWindows; len(old)+len(fresh) > 0; {
		var next index.Window
		if len(old) == 0 || len(fresh) > 0 && fresh[0].End <= old[0].End {
			next, fresh = fresh[0], fresh[1:]
		} else {
			next, old = old[0], old[1:]
		}
		if next.Start > start {
			merged, start = append(merged, next), next.Start
		}
	}
	p.windows = merged
}
