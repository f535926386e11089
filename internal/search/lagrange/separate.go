package lagrange

import (
	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/tune"
)

// This file finds violated constraints, which is known as separation. Each illegal phrase of the cheapest path has a
// shortest suffix that occurs at no end. That suffix is called a fault, and widen.go makes a constraint of it.

const (
	// A second fault must be so much longer than the first, or it would add little.
	leastYoungExcess = 8
	// A new constraint takes about so many steps to get its price.
	pricingSteps = 32

	// While the pool takes less than one part in amplePool of the memory, its lists grow by up to mostGrowth at once.
	amplePool  = 4
	mostGrowth = 4

	workPerPhrase    = 200
	workPerRecentEnd = 20
)

// separator adds constraints to a pool.
type separator struct {
	*pool
	index     *index.Index
	resources Resources
	marks     *index.Marks
	room      func() int64 // in bytes
	doubt     float64      // the gap, as a part of the phrases
	tail      int32        // the longest suffix of the text that is yet to get a constraint
}

// fault is an illegal phrase: where its copy ends, and the length of its shortest unserved suffix.
type fault struct {
	copyEnd, length int32
	copied          int32   // the length of the whole copy
	share           float32 // of its end
}

// separate adds constraints and windows that the path violates. It returns false if it was stopped.
func (f *separator) separate(of *trail) bool {
	allowed := allowanceAt(of.steps, f.doubt)
	if !f.constrainTail(of, allowed) {
		return false
	}
	faults := f.findFaults(of)
	recentEnds := of.recentEnds.List()
	recent := f.index.NewEndSet(recentEnds)
	of.recentEnds.Reset(f.index.N)
	copyEnds := make([]int32, len(faults))
	for i, found := range faults {
		copyEnds[i] = found.copyEnd
	}
	work := workPerPhrase*len(of.path) + workPerRecentEnd*len(recentEnds)
	return f.resources.Pace(work) && f.gather(len(faults), of.path, func(w *widener, i int) {
		flat.ReadAhead(copyEnds, i, f.index.Touch)
		w.constrain(allowed.lengthened(w, faults[i]), allowed, of.steps, recent)
	})
}

// gather calls find n times, on all workers, and adds what it finds to the pool while there is room.
func (f *separator) gather(n int, ends []int32, find func(w *widener, i int)) bool {
	const chunk = 256      // calls in one task: enough to pay for handing it out
	const chunksAtOnce = 8 // for each worker
	finder := flat.NewFinder(ends)
	wideners := make([]widener, chunksAtOnce*f.resources.Size())
	room := f.room()
	for from := 0; from < n && room > 0; from += chunk * len(wideners) {
		chunks := min(len(wideners), (n-from+chunk-1)/chunk)
		going := f.resources.Each(chunks, func(worker, k int) int {
			working := f.resources.Inside(worker)
			w := &wideners[k]
			w.index = f.index
			w.ends = finder
			w.work = 0
			w.found = w.found[:0]
			w.supplies = w.supplies[:0]
			fits := func() bool { return mostBytes(len(w.supplies), f.index.Explicit) <= room/int64(chunks) }
			for i := from + k*chunk; i < min(n, from+(k+1)*chunk) && fits() && working.NowAndThen(&w.work); i++ {
				find(w, i)
			}
			return w.work
		})
		if !going {
			return false
		}
		if from > 0 && f.resources.Memory/amplePool > f.bytes(f.index.Explicit) {
			f.expect(min(mostGrowth, float64(n)/float64(from)))
		}
		for k := range chunks {
			for _, found := range wideners[k].found {
				supplies := wideners[k].supplies[found.fromSupply:found.toSupply]
				if bytes := mostBytes(len(supplies), f.index.Explicit); bytes <= room {
					f.add(found.Constraint, found.price, supplies)
					room -= bytes
				}
			}
		}
	}
	return true
}

func (f *separator) findFaults(of *trail) (faults []fault) {
	x := f.index
	s := int32(0)
	passed := 0 // constraints that start by the phrase's copy's end
	for i, e := range of.path {
		flat.ReadAhead(of.path, i, f.marks.Touch)
		for passed < len(f.constraints) && f.constraints[passed].A <= e-x.Explicit {
			passed++
		}
		switch {
		case f.marks.Allow(s, e):
		case x.Fits(s, e):
			found := fault{e - x.Explicit, f.marks.Reach(e) + 1 - x.Explicit, e - s - x.Explicit, of.pathShares[i]}
			if !f.isKnown(found, passed, of) {
				faults = append(faults, found)
			}
			if young, has := found.young(x); has && !f.isKnown(young, passed, of) {
				faults = append(faults, young)
			}
		default:
			f.addWindow(x, x.Furthest(s)+1)
			f.addWindow(x, e)
		}
		f.marks.Add(e)
		s = e
	}
	for _, e := range of.path {
		f.marks.Remove(e)
	}
	return faults
}

// isKnown reports whether the path already violates a constraint for the same fault that is too new to have its price.
// If that constraint is older, a second one that is fitted to this path does better.
func (f *separator) isKnown(found fault, passed int, of *trail) bool {
	s := found.copyEnd - found.length
	for id := passed - 1; id >= 0 && f.constraints[id].A > s; id-- {
		c := &f.constraints[id]
		if c.S == s && c.B >= found.copyEnd && of.violations[id] > 0 && of.steps-f.prices[id].born <= pricingSteps {
			return true
		}
	}
	return false
}

// young returns a second fault of a long copy under kn: its shortest suffix that has no more occurrences than the
// whole. In a history that suffix holds the latest edit, and so makes a stair.
func (f fault) young(x *index.Index) (second fault, has bool) {
	if !tune.YoungFaults || x.Explicit == 0 || f.copied <= f.length+leastYoungExcess {
		return fault{}, false
	}
	length := x.ShortestAlike(f.copyEnd, f.copied)
	return fault{f.copyEnd, length, f.copied, f.share}, length > f.length+leastYoungExcess
}
