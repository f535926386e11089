package growing

import (
	"slices"

	"github.com/lzend/lzend/internal/index"
)

// This file finds the ends that can follow a partial parsing, at a cost that does not grow with the text.
//
// A phrase after s copies from a place where the text goes on as it does after s, and it stops where an end lies after
// that place. Long copies have few such places, so lengths are taken in bands, from the longest down, until a band has
// too many. Of the shorter phrases, only the one of a single symbol and one more are offered.

const (
	// shortTries limits the search for a phrase that is shorter than all bands.
	shortTries = 3
	// The sources of so many positions are remembered, for each source that a band may have.
	mostRemembered = 1 << 18

	workPerLookUp   = 400
	workPerSource   = 40
	workPerCompared = 100
)

// Successors lists those ends. It is not safe for concurrent use.
type Successors struct {
	Work int // in rough nanoseconds

	index       *index.Index
	mostSources int // of one band
	known       map[int32]*sourceList
	found       []int32
}

// sourceList is where the copies after one position may come from.
type sourceList struct {
	sources  []source
	shortest int32 // the least length that they account for
}

// source is where a copy may start. Its band has the lengths from shortest to before differs.
type source struct {
	start, shortest int32
	// A copy of the length agrees is known to match, and none of the length differs or more is of use. Comparisons
	// narrow that down.
	agrees, differs int32
}

// NewSuccessors takes how many sources a band may have. With as many as the text has symbols, no end is missed.
func NewSuccessors(x *index.Index, mostSources int) *Successors {
	return &Successors{index: x, mostSources: mostSources, known: map[int32]*sourceList{}}
}

// Append appends legal ends of the next phrase, some of them twice. The parsing so far has the ends of its head, and
// then those of its tail.
func (c *Successors) Append(next []int32, head *Parsing, tail []int32) []int32 {
	s := head.Last
	if len(tail) > 0 {
		s = tail[len(tail)-1]
	}
	list := c.sourcesAfter(s)
	for i := range list.sources {
		from := &list.sources[i]
		if from.start+from.shortest <= head.Last {
			next = c.appendCopies(next, s, from, head.Ends)
		}
		next = c.appendCopies(next, s, from, tail)
	}
	c.Work += workPerSource * len(list.sources)
	if e := c.shortEnd(s, s+list.shortest-1+c.index.Explicit, head, tail); e > s+1 {
		next = append(next, e)
	}
	return append(next, s+1)
}

func (c *Successors) appendCopies(next []int32, s int32, from *source, ends []int32) []int32 {
	first, _ := slices.BinarySearch(ends, from.start+from.shortest)
	for _, end := range ends[first:] {
		length := end - from.start
		if length >= from.differs {
			break
		}
		if length > from.agrees {
			c.Work += workPerCompared
			if !c.index.EndAlike(end, s+length, length) {
				from.differs = length
				break
			}
			from.agrees = length
		}
		next = append(next, s+length+c.index.Explicit)
	}
	return next
}

// shortEnd tries an end, and then one as far from s as the longest phrase that could have ended there. Inside a run,
// where all copies have many sources, that finds the longest legal phrase.
func (c *Successors) shortEnd(s, e int32, head *Parsing, tail []int32) int32 {
	x := c.index
	for try := 0; try < shortTries && e > s+1; try++ {
		reach := head.Reach(e)
		for _, end := range tail {
			reach = max(reach, x.SharedSuffix(end, e-x.Explicit)+x.Explicit)
		}
		c.Work += workPerCompared * (1 + len(tail))
		if reach >= e-s {
			return e
		}
		e = s + reach
	}
	return s + 1
}

func (c *Successors) sourcesAfter(s int32) *sourceList {
	if list, known := c.known[s]; known {
		return list
	}
	if len(c.known)*c.mostSources > mostRemembered {
		clear(c.known)
	}
	x := c.index
	list := &sourceList{shortest: max(x.Furthest(s)-x.Explicit-s+1, x.ShortestCopy())}
	c.known[s] = list
	c.Work += 4 * workPerLookUp
	tooShort := int32(0) // the longest length that has too many sources
	for {
		length := max(tooShort+(list.shortest-tooShort)/2, x.ShortestCopy())
		if length == tooShort || length == list.shortest {
			return list
		}
		var complete bool
		c.found, complete = x.AppendUpTo(c.found[:0], x.Find(s+length, length), s, c.mostSources)
		c.Work += workPerLookUp + workPerSource*len(c.found)
		if !complete {
			tooShort = length
			continue
		}
		for _, stop := range c.found {
			list.sources = append(list.sources, source{stop - length, length, length, list.shortest})
		}
		list.shortest = length
		// Only where a run ends does a slightly shorter band have far more sources. That place is worth bisecting for.
		if 3*len(c.found) > c.mostSources {
			return list
		}
	}
}
