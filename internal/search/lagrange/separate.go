package lagrange

import (
	"cmp"
	"slices"
	"sort"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/index"
)

// Finding constraints. Each illegal phrase of the cheapest path has a shortest suffix that occurs
// at no end. That is X, and a..b is then widened as far as the path still has no supply.

const (
	// A string with more occurrences nearly always has a source, and would cost more than it brings.
	mostOccurrences, mostEarlier = 1 << 16, 1 << 13
	// The first occurrences are where an end costs least, so their supplies always work.
	alwaysWorking = 2
	// So do those with an end inside, and so many of those with an end soon after.
	mostNearby = 6
	// A constraint that recent paths often had a supply for would hardly earn a price. On DNA those
	// are half of all. So one is taken only if they had few: ever more as the steps go on, and more
	// if its own end has a high share.
	stepsPerServed = 4

	// A second fault must be so much longer than the first, or it would add little.
	leastYoungExcess = 8

	workPerPhrase, workPerFault, workPerConstraint, workPerTouch, workPerOccurrence = 200, 200, 800, 100, 10
)

// fault is an illegal phrase: where its copy ends, and the length of its shortest unserved suffix.
type fault struct {
	copyEnd, length int32
	share           float32 // of its end
}

// separate adds constraints and windows that the path violates. It returns false if it was stopped.
func (r *Relaxation) separate() bool {
	faults := r.findFaults()
	defer clear(r.recentEnds)
	return r.resources.Pace(workPerPhrase*len(r.path)) &&
		r.gather(len(faults), r.path, func(w *widener, i int) { w.constrain(faults[i], r.steps, r.recentEnds) })
}

// gather adds to the pool what so many calls of find give to a widener, while there is room.
func (r *Relaxation) gather(n int, ends []int32, find func(w *widener, i int)) bool {
	const chunk = 256 // calls in one task: enough to pay for handing it out
	finder, wideners := r.index.NewEndFinder(ends), make([]widener, sectionsAtOnce*r.resources.Workers)
	for from := 0; from < n && r.hasRoom(); from += chunk * len(wideners) {
		chunks := min(len(wideners), (n-from+chunk-1)/chunk)
		going := r.resources.each(chunks, sectionsAtOnce, func(_, k int) int {
			w := &wideners[k]
			w.index, w.ends, w.work, w.found, w.supplies = r.index, finder, 0, w.found[:0], w.supplies[:0]
			for i := from + k*chunk; i < min(n, from+(k+1)*chunk); i++ {
				find(w, i)
			}
			return w.work
		})
		if !going {
			return false
		}
		for k := range chunks {
			for _, f := range wideners[k].found {
				r.add(f.constraint, f.price, wideners[k].supplies[f.fromSupply:f.toSupply])
			}
		}
	}
	return true
}

func (r *Relaxation) hasRoom() bool {
	limit := r.resources.Memory
	return limit == 0 || r.Bytes() < limit-limit/evaluationPart
}

func (r *Relaxation) findFaults() (faults []fault) {
	x, s := r.index, int32(0)
	for i, e := range r.path {
		switch {
		case r.marks.Allow(s, e):
		case x.Fits(s, e):
			f := fault{e - x.Explicit, r.marks.Reach(e) + 1 - x.Explicit, r.pathShares[i]}
			faults = appendYoung(append(faults, f), x, f, e-s-x.Explicit)
		default:
			r.addWindow(x, x.Furthest(s)+1)
			r.addWindow(x, e)
		}
		r.marks.Add(e)
		s = e
	}
	for _, e := range r.path {
		r.marks.Remove(e)
	}
	return faults
}

// appendYoung adds a second fault for a long copy under explicit symbols: its shortest suffix that has no
// more occurrences than the whole. In a history that holds its latest edit, and so makes a stair.
func appendYoung(faults []fault, x *index.Index, f fault, copied int32) []fault {
	if x.Explicit == 0 || copied <= f.length+leastYoungExcess {
		return faults
	}
	if length := x.ShortestAlike(f.copyEnd, copied); length > f.length+leastYoungExcess {
		return append(faults, fault{f.copyEnd, length, f.share})
	}
	return faults
}

type widener struct {
	seeder
	index           *index.Index
	ends            *index.EndFinder
	touched, nearby []touch
	work            int
	found           []finding
	supplies        []supply
}

// finding is a constraint, and where its working supplies are listed.
type finding struct {
	constraint
	price
	fromSupply, toSupply int
}

// touch is an earlier occurrence in or near which the path has an end.
type touch struct {
	start int32
	place int // of the first end after its start
}

// constrain keeps a constraint for a fault, if that is worth having.
func (w *widener) constrain(f fault, step int32, recent bitset.Set) {
	x, ends := w.index, w.ends.Ends
	s := f.copyEnd - f.length
	occurrences := x.Occurrences(f.copyEnd, f.length)
	if len(occurrences) > mostOccurrences {
		return
	}
	w.work += workPerFault
	served := 0
	for _, j := range occurrences {
		served += int(count(j <= s && recent.Has(j)))
	}
	if float32(served) > float32(step)/stepsPerServed*f.share*f.share {
		return
	}
	furthest := x.Furthest(s) - x.Explicit
	if w.locate(occurrences, f.length, s, furthest-s) > mostEarlier {
		return
	}
	shortest := x.ShortestCopy()
	for _, t := range w.touched {
		last := w.ends.From(t.place, t.start+f.length) - t.place
		if int32(last) >= x.ShortestCopy() { // a phrase lies inside, or with explicit symbols ends there
			shortest = max(shortest, ends[t.place+last-1]-t.start+1)
		}
	}
	length := shortestPrefix(x, s, shortest, f.length, len(occurrences))
	c := extent{s: s, a: s + length, b: furthest}
	for _, t := range w.touched {
		j := t.start + length
		if next := w.ends.From(t.place, j); next > t.place && ends[next]-j <= c.b-c.a && ends[next] <= c.rangeEnd(x, j) {
			c.b = max(f.copyEnd, c.a+ends[next]-j-1)
		}
	}
	w.keep(newConstraint(x, c).asStair(x, f.copyEnd), price{born: step})
}

// shortestPrefix is the least length, within limits, at which the text after s has only so many occurrences.
func shortestPrefix(x *index.Index, s, shortest, longest int32, occurrences int) int32 {
	alike := func(length int32) bool { return len(x.Occurrences(s+length, length)) == occurrences }
	if shortest >= longest || !alike(longest-1) { // as it mostly is in new text
		return max(shortest, longest)
	}
	return shortest + int32(sort.Search(int(longest-1-shortest), func(more int) bool { return alike(shortest + int32(more)) }))
}

// keep chooses the working supplies among the occurrences that were last located.
func (w *widener) keep(c constraint, at price) {
	from := len(w.supplies)
	for i, t := range w.touched {
		if supply := c.supplyAt(w.index, t.start+c.a-c.s, 0); i < alwaysWorking || w.ends.Ends[t.place] <= supply.last {
			w.supplies = append(w.supplies, supply)
		}
	}
	w.found = append(w.found, finding{c, at, from, len(w.supplies)})
	w.work += workPerConstraint + workPerTouch*len(w.touched)
}

func (w *widener) distance(t touch) int32 { return w.ends.Ends[t.place] - t.start }

// locate lists in order the first occurrences before s, and those with an end inside or nearby.
// It returns how many there are in all.
func (w *widener) locate(occurrences []int32, length, s, reach int32) (earlier int) {
	var first [alwaysWorking + 1]int32
	w.touched, w.nearby, w.work = w.touched[:0], w.nearby[:0], w.work+workPerOccurrence*len(occurrences)
	for _, j := range occurrences {
		if j > s {
			continue
		}
		at := min(earlier, alwaysWorking)
		for earlier++; at > 0 && first[at-1] > j; at-- {
			first[at] = first[at-1]
		}
		first[at] = j
		switch t := (touch{j - length, w.ends.After(j - length)}); {
		case w.distance(t) <= length:
			w.touched = append(w.touched, t)
		case w.distance(t) <= reach:
			at := len(w.nearby)
			for at > 0 && w.distance(w.nearby[at-1]) > w.distance(t) {
				at--
			}
			if at < mostNearby {
				w.nearby = slices.Insert(w.nearby[:min(len(w.nearby), mostNearby-1)], at, t)
			}
		}
	}
	w.touched = append(w.touched, w.nearby...)
	for _, j := range first[:min(earlier, alwaysWorking)] {
		w.touched = append(w.touched, touch{j - length, w.ends.After(j - length)})
	}
	slices.SortFunc(w.touched, func(a, b touch) int { return cmp.Compare(a.start, b.start) })
	w.touched = slices.Compact(w.touched)
	return earlier
}
