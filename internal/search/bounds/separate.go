package bounds

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"
	"sync/atomic"

	"github.com/lzend/lzend/internal/base/parallel"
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

	workPerPhrase, workPerConstraint, workPerOccurrence = 200, 2500, 20
)

// fault is an illegal phrase: where its copy ends, and the length of its shortest unserved suffix.
type fault struct{ copyEnd, length int32 }

// separate adds constraints and windows that the path violates.
func (r *Relaxation) separate() (work int) {
	faults := r.findFaults()
	found := make([]constraint, len(faults))
	ends := newEndFinder(r.path, r.index.N)
	var occurrences atomic.Int64
	parallel.Chunks(len(faults), 256, r.workers, func(from, to int) {
		w := widener{index: r.index, ends: ends}
		for i := from; i < to; i++ {
			found[i] = w.constrain(faults[i])
		}
		occurrences.Add(int64(w.seen))
	})
	for _, c := range found {
		if c.working != nil && !r.known[c.extent] {
			r.known[c.extent] = true
			r.constraints, r.prices = append(r.constraints, c), append(r.prices, price{born: r.steps})
		}
	}
	return workPerPhrase*len(r.path) + workPerConstraint*len(faults) + workPerOccurrence*int(occurrences.Load())
}

func (r *Relaxation) findFaults() (faults []fault) {
	x, s := r.index, int32(0)
	for _, e := range r.path {
		switch {
		case r.marks.Allow(s, e):
		case x.Fits(s, e):
			faults = append(faults, fault{e - x.Explicit, r.marks.Reach(e) + 1 - x.Explicit})
		default:
			r.addWindow(x.Furthest(s) + 1)
			r.addWindow(e)
		}
		r.marks.Add(e)
		s = e
	}
	for _, e := range r.path {
		r.marks.Remove(e)
	}
	return faults
}

func (r *Relaxation) addWindow(e int32) {
	r.newWindows = append(r.newWindows, index.Window{End: e, Start: e - r.index.Longest(e)})
}

// endFinder looks up positions among the ends of a path.
type endFinder struct {
	ends   []int32
	places []int32 // by position >> shift: the first end from there on
	shift  int
}

func newEndFinder(ends []int32, n int32) *endFinder {
	f := &endFinder{ends: ends, shift: bits.Len32(uint32(n/int32(len(ends)))) - 1}
	f.places = make([]int32, 0, n>>f.shift+1)
	for i, e := range ends {
		for len(f.places) <= int(e>>f.shift) {
			f.places = append(f.places, int32(i))
		}
	}
	return f
}

// after is the place of the first end after a position below n.
func (f *endFinder) after(position int32) int {
	bucket := position >> f.shift
	from, to := int(f.places[bucket]), len(f.ends)
	if f.ends[from] > position {
		return from
	}
	if int(bucket)+1 < len(f.places) {
		to = int(f.places[bucket+1])
	}
	at, _ := slices.BinarySearch(f.ends[from:to], position+1)
	return from + at
}

type widener struct {
	index           *index.Index
	ends            *endFinder
	touched, nearby []touch
	seen            int
}

// touch is an earlier occurrence in or near which the path has an end.
type touch struct {
	start int32
	place int // of the first end after its start
}

// constrain returns no working supplies if the constraint is not worth having.
func (w *widener) constrain(f fault) constraint {
	x, ends := w.index, w.ends.ends
	s := f.copyEnd - f.length
	occurrences := x.Occurrences(f.copyEnd, f.length)
	if len(occurrences) > mostOccurrences {
		return constraint{}
	}
	furthest := x.Furthest(s) - x.Explicit
	if w.survey(occurrences, f.length, s, furthest-s) > mostEarlier {
		return constraint{}
	}
	w.seen += workPerSupply / workPerOccurrence * len(w.touched)
	shortest := x.ShortestCopy()
	for _, t := range w.touched {
		last, _ := slices.BinarySearch(ends[t.place:], t.start+f.length)
		if int32(last) >= x.ShortestCopy() { // a phrase lies inside, or with explicit symbols ends there
			shortest = max(shortest, ends[t.place+last-1]-t.start+1)
		}
	}
	length := shortest + int32(sort.Search(int(f.length-shortest), func(more int) bool {
		length := shortest + int32(more)
		return len(x.Occurrences(s+length, length)) == len(occurrences)
	}))
	c := extent{s, s + length, furthest}
	for _, t := range w.touched {
		j := t.start + length
		if next, _ := slices.BinarySearch(ends[t.place:], j); next > 0 && ends[t.place+next]-j <= c.b-c.a {
			if end := ends[t.place+next]; end <= c.rangeAt(x, j).last {
				c.b = max(f.copyEnd, c.a+end-j-1)
			}
		}
	}
	return w.withWorking(c)
}

// withWorking chooses the working supplies among the occurrences of the last survey.
func (w *widener) withWorking(c extent) constraint {
	made := constraint{extent: c}
	for i, t := range w.touched {
		if supply := c.rangeAt(w.index, t.start+c.a-c.s); i < alwaysWorking || w.ends.ends[t.place] <= supply.last {
			made.working = append(made.working, supply)
		}
	}
	return made
}

func (w *widener) distance(t touch) int32 { return w.ends.ends[t.place] - t.start }

// survey lists in order the first occurrences before s, and those with an end inside or nearby.
// It returns how many there are in all.
func (w *widener) survey(occurrences []int32, length, s, reach int32) (earlier int) {
	var first [alwaysWorking + 1]int32
	w.touched, w.nearby, w.seen = w.touched[:0], w.nearby[:0], w.seen+len(occurrences)
	for _, j := range occurrences {
		if j > s {
			continue
		}
		at := min(earlier, alwaysWorking)
		for earlier++; at > 0 && first[at-1] > j; at-- {
			first[at] = first[at-1]
		}
		first[at] = j
		switch t := (touch{j - length, w.ends.after(j - length)}); {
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
		w.touched = append(w.touched, touch{j - length, w.ends.after(j - length)})
	}
	slices.SortFunc(w.touched, func(a, b touch) int { return cmp.Compare(a.start, b.start) })
	w.touched = slices.Compact(w.touched)
	return earlier
}
