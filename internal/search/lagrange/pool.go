package lagrange

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/radix"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

// The pool holds the constraints, supplies and windows. Each is a flat list in the text's order, so those of a section
// are a slice of it. New ones wait until the next layout.

const (
	// These estimate the memory of the pool and its layout.
	bytesPerConstraint = 68
	bytesPerSupply     = 20
	bytesPerRectangle  = 33
	bytesPerNode       = 28

	workPerKept     = 8
	workPerAdmitted = 100
)

type pool struct {
	constraints []ranges.Constraint // by a
	prices      []price             // by constraint
	working     []ranges.Supply     // by first: the supplies that steps take into account
	windows     paths.Windows

	// Waiting constraints are numbered on from the others.
	newConstraints []ranges.Constraint
	newPrices      []price
	newSupplies    []ranges.Supply
	newWindows     []index.Window
}

func (p *pool) bytes(explicit int32) int64 {
	constraints := int64(len(p.constraints) + len(p.newConstraints))
	supplies := int64(len(p.working) + len(p.newSupplies))
	return constraints*(bytesPerConstraint+bytesPerRectangle) + supplies*(bytesPerSupply+bytesPerRectangle<<explicit)
}

// mostBytes returns the most memory that a new constraint and its supplies can take, with their nodes and their place
// in a workspace.
func mostBytes(supplies int, explicit int32) int64 {
	return bytesPerConstraint + int64(1+supplies)*(bytesPerSupply+2*(bytesPerRectangle<<explicit+bytesPerNode))
}

func compareExtents(c, d ranges.Extent) int {
	if c.A != d.A {
		return cmp.Compare(c.A, d.A)
	}
	return cmp.Or(cmp.Compare(c.S, d.S), cmp.Compare(c.B, d.B), cmp.Compare(c.Rise, d.Rise))
}

func (p *pool) add(c ranges.Constraint, at price, supplies []ranges.Supply) {
	for _, s := range supplies {
		s.Constraint = int32(len(p.constraints) + len(p.newConstraints))
		p.newSupplies = append(p.newSupplies, s)
	}
	p.newConstraints = append(p.newConstraints, c)
	p.newPrices = append(p.newPrices, at)
}

// expect makes room for the waiting lists to grow by a factor. Lists that grow bit by bit are copied five times over.
func (p *pool) expect(growth float64) {
	p.newConstraints = withRoom(p.newConstraints, growth)
	p.newPrices = withRoom(p.newPrices, growth)
	p.newSupplies = withRoom(p.newSupplies, growth)
}

func withRoom[T comparable](list []T, growth float64) []T {
	const nearlyFull = 0.9
	const spare = 1.1
	expected := float64(len(list)) * growth
	if float64(len(list)) < nearlyFull*float64(cap(list)) || expected <= float64(cap(list)) {
		return list
	}
	return append(memory.Large[T](int(spare * expected))[:0], list...)
}

func (p *pool) addWindow(x *index.Index, e int32) {
	p.newWindows = append(p.newWindows, paths.WindowAt(x, e))
}

func supplyPosition(s ranges.Supply) int32 { return s.First }

// renew admits what is waiting, and drops the constraints that have long had no price.
func (p *pool) renew(step int32) (work int) {
	work = workPerKept*(len(p.constraints)+len(p.working)) + workPerAdmitted*(len(p.newConstraints)+len(p.newSupplies))
	p.windows = p.windows.With(p.newWindows)
	p.renewSupplies(p.renewConstraints(step))
	p.newConstraints = nil
	p.newPrices = nil
	p.newSupplies = nil
	p.newWindows = nil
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
			p.constraints[len(keptIDs)] = p.constraints[id]
			p.prices[len(keptIDs)] = p.prices[id]
			keptIDs = append(keptIDs, id)
		}
	}
	kept := len(keptIDs) - 1
	total := len(keptIDs) + len(admitted)
	p.constraints = extended(p.constraints, total)
	p.prices = extended(p.prices, total)
	for at, fresh := total-1, len(admitted)-1; at >= 0; at-- {
		if fresh < 0 ||
			kept >= 0 && compareExtents(p.constraints[kept].Extent, p.newConstraints[admitted[fresh]].Extent) > 0 {
			p.constraints[at] = p.constraints[kept]
			p.prices[at] = p.prices[kept]
			numbers[keptIDs[kept]] = int32(at)
			kept--
		} else {
			i := admitted[fresh]
			p.constraints[at] = p.newConstraints[i]
			p.prices[at] = p.newPrices[i]
			numbers[old+int(i)] = int32(at)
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
	slices.SortFunc(order, func(i, j int32) int {
		return compareExtents(p.newConstraints[i].Extent, p.newConstraints[j].Extent)
	})
	order = slices.CompactFunc(order, func(i, j int32) bool {
		return p.newConstraints[i].Extent == p.newConstraints[j].Extent
	})
	known := p.constraints
	return slices.DeleteFunc(order, func(i int32) bool {
		for len(known) > 0 && compareExtents(known[0].Extent, p.newConstraints[i].Extent) < 0 {
			known = known[1:]
		}
		return len(known) > 0 && known[0].Extent == p.newConstraints[i].Extent
	})
}

func (p *pool) renewSupplies(numbers []int32) {
	kept := renumbered(p.working, numbers)
	fresh := renumbered(p.newSupplies, numbers)
	keys := make([]uint64, len(fresh))
	for i, s := range fresh {
		keys[i] = radix.Pair(s.First, int32(i))
	}
	keys = radix.SortByHigh(keys, nil)
	p.working = extended(kept, len(kept)+len(fresh))
	old := len(kept) - 1
	for i, key := range slices.Backward(keys) {
		next := fresh[radix.Low(key)]
		for ; old >= 0 && p.working[old].First > next.First; old-- {
			p.working[old+i+1] = p.working[old]
		}
		p.working[old+i+1] = next
	}
}

func renumbered(supplies []ranges.Supply, numbers []int32) []ranges.Supply {
	kept := int32(0)
	for _, s := range supplies {
		s.Constraint = numbers[s.Constraint]
		supplies[kept] = s
		kept += flat.Count(s.Constraint != dropped)
	}
	return supplies[:kept]
}

// extended lengthens a slice and keeps its contents. It grows by less than append does, since these are the largest
// lists.
func extended[T comparable](slice []T, length int) []T {
	longer := flat.Resized(slice, length)
	if cap(slice) < length {
		copy(longer, slice)
	}
	return longer
}
