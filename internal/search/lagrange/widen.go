package lagrange

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/search/tune"
)

// This file makes a constraint of a fault. The fault's suffix is the string X, and the range a..b is widened for as
// long as the path still has no supply.

const (
	// An end costs least at the first occurrences, so this many of those are always working supplies.
	alwaysWorking = 2
	// So are all with an end inside, and this many of those with an end soon after.
	mostNearby = 6

	workPerFault      = 300
	workPerConstraint = 800
	workPerTouch      = 100
	workPerOccurrence = 12
)

// widener is what one task makes constraints with.
type widener struct {
	seeder
	index           *index.Index
	ends            *flat.Finder
	earlier         int // of the occurrences that were last located
	touched, nearby []touch
	listed          []int32
	work            int
	found           []finding
	supplies        []ranges.Supply
}

// finding is a constraint, and where its working supplies are listed.
type finding struct {
	ranges.Constraint
	price
	fromSupply, toSupply int
}

// touch is an earlier occurrence in or near which the path has an end.
type touch struct {
	start int32
	place int // of the first end after its start
}

// constrain keeps a constraint for a fault, if that is worth having.
func (w *widener) constrain(f fault, allowed allowance, steps int32, recent *index.EndSet) {
	x := w.index
	ends := w.ends.Ends
	s := f.copyEnd - f.length
	match := x.Find(f.copyEnd, f.length)
	served := int32(0)
	for _, e := range recent.Among(match) {
		served += flat.Count(e <= s)
	}
	// A constraint that recent paths often had a supply for would hardly earn a price. On DNA those are half of all.
	// Ever more supplies are allowed as the steps go on, and more if the fault's own end has a high share.
	if float32(served)*float32(tune.StepsPerServed) > float32(steps)*f.share*f.share ||
		!w.isRare(match, s, allowed.most) {
		return
	}
	furthest := x.Furthest(s) - x.Explicit
	w.locate(match, f.length, s, furthest-s)
	shortest := x.ShortestCopy()
	for _, t := range w.touched {
		last := w.ends.From(t.place, t.start+f.length) - t.place
		if int32(last) >= x.ShortestCopy() { // A phrase lies inside, or under kn ends there.
			shortest = max(shortest, ends[t.place+last-1]-t.start+1)
		}
	}
	length := ranges.ShortestPrefix(x, s, shortest, f.length, x.Count(match))
	c := ranges.Extent{S: s, A: s + length, B: furthest}
	for _, t := range w.touched {
		j := t.start + length
		if next := w.ends.From(t.place, j); next > t.place && ends[next]-j <= c.B-c.A &&
			ends[next] <= c.RangeEnd(x, j) {
			c.B = max(f.copyEnd, ends[next]-j-1+c.A)
		}
	}
	w.keep(ranges.New(x, c).AsStair(x, f.copyEnd), price{born: steps})
}

// keep chooses the working supplies among the occurrences that were last located.
func (w *widener) keep(c ranges.Constraint, at price) {
	at.burdened = float32(max(0, w.earlier-freeSupplies))
	from := len(w.supplies)
	var stops []int32
	if c.Rise > 0 {
		w.listed = c.Stops(w.index, w.listed)
		stops = w.listed
	}
	for i, t := range w.touched {
		j := c.A - c.S + t.start
		place, _ := slices.BinarySearch(stops, j)
		if supply := c.SupplyAt(w.index, j, place, 0); i < alwaysWorking || w.ends.Ends[t.place] <= supply.Last {
			w.supplies = append(w.supplies, supply)
		}
	}
	w.found = append(w.found, finding{c, at, from, len(w.supplies)})
	w.work += workPerConstraint + workPerTouch*len(w.touched)
}

func (w *widener) distance(t touch) int32 { return w.ends.Ends[t.place] - t.start }

// locate lists in order the first occurrences before s, and those with an end inside or nearby.
func (w *widener) locate(match index.Match, length, s, reach int32) {
	w.earlier = 0
	var first [alwaysWorking + 1]int32
	w.touched = w.touched[:0]
	w.nearby = w.nearby[:0]
	for part := range w.index.UpTo(match, s, &w.listed) {
		for _, j := range part {
			at := min(w.earlier, alwaysWorking)
			for w.earlier++; at > 0 && first[at-1] > j; at-- {
				first[at] = first[at-1]
			}
			first[at] = j
			switch t := (touch{j - length, w.ends.After(j - length)}); {
			case w.distance(t) <= length:
				w.touched = append(w.touched, t)
			case w.distance(t) <= reach:
				w.keepIfNearest(t)
			}
		}
	}
	w.work += workPerOccurrence * w.earlier
	w.touched = append(w.touched, w.nearby...)
	for _, j := range first[:min(w.earlier, alwaysWorking)] {
		w.touched = append(w.touched, touch{j - length, w.ends.After(j - length)})
	}
	slices.SortFunc(w.touched, func(a, b touch) int { return cmp.Compare(a.start, b.start) })
	w.touched = slices.Compact(w.touched)
}

func (w *widener) keepIfNearest(t touch) {
	at := len(w.nearby)
	for at > 0 && w.distance(w.nearby[at-1]) > w.distance(t) {
		at--
	}
	if at < mostNearby {
		w.nearby = slices.Insert(w.nearby[:min(len(w.nearby), mostNearby-1)], at, t)
	}
}
