// Package growing has legal parsings that grow from the left: greedily, or by any end that can come next.
package growing

import (
	"slices"

	"github.com/lzend/lzend/internal/index"
)

const (
	// This many ends of a phrase are tried one by one, and then ever more at a time.
	firstTries = 32
	// With more occurrences, comparing what follows each can take longer than trying every end.
	mostFollowed = 2048
	// Up to this length, trying each end is quicker than finding the furthest first.
	shortPhrase = 48

	workPerPhrase = 250
	workPerTry    = 50
)

// Greedy returns the ends of the parsing that always takes the longest legal phrase.
func Greedy(x *index.Index) []int32 { return Repair(x, []int32{x.N}) }

// Repair splits each illegal phrase greedily, and returns the ends of a legal parsing.
func Repair(x *index.Index, ends []int32) []int32 {
	repaired, _ := RepairCounted(x, ends)
	return repaired
}

// RepairCounted also tells its work, in rough nanoseconds.
func RepairCounted(x *index.Index, ends []int32) (repaired []int32, work int) {
	p := New(x, len(ends))
	for _, goal := range ends {
		p.ExtendTo(goal)
	}
	return p.Ends, p.Work
}

// Parsing is a parsing that grows from the left.
type Parsing struct {
	*index.Marks
	Ends []int32
	Last int32 // of those, or 0
	Work int   // in rough nanoseconds

	index  *index.Index
	listed []int32
}

// New returns an empty parsing, with room for about the given number of ends.
func New(x *index.Index, size int) *Parsing {
	return &Parsing{Marks: x.NewMarks(), index: x, Ends: make([]int32, 0, max(size, 16))}
}

// Append takes an end after all others.
func (p *Parsing) Append(e int32) {
	p.Add(e)
	p.Ends = append(p.Ends, e)
	p.Last = e
	p.Work += workPerPhrase
}

// Clear takes all ends back.
func (p *Parsing) Clear() {
	for _, e := range p.Ends {
		p.Remove(e)
	}
	p.Ends = p.Ends[:0]
	p.Last = 0
}

// ExtendTo appends greedy phrases up to an end.
func (p *Parsing) ExtendTo(goal int32) {
	for p.Last < goal {
		p.AppendGreedy(goal)
	}
}

// AppendGreedy appends the longest legal phrase that goes no further than a later position.
func (p *Parsing) AppendGreedy(limit int32) {
	if limit-p.Last > shortPhrase && !p.index.Fits(p.Last, limit) {
		limit = p.index.Furthest(p.Last)
	}
	p.Append(p.LastLegal(p.Last, limit))
}

// LastLegal is the end of the longest legal phrase after s that goes no further than last. No end may lie after s.
func (p *Parsing) LastLegal(s, last int32) int32 {
	for tries := int32(firstTries); ; tries += min(tries, last-s-tries) {
		if r, found := runBefore(p.index, s, last); found && r.start == s {
			return p.lastLegalWithin(r)
		} else if found {
			e, decided := p.lastLegalInto(s, r)
			if e > 0 {
				return e
			}
			if decided {
				last = r.start + longRun - 1 + p.index.Explicit
				tries = firstTries
			}
		}
		first := max(last-tries+1, s+1+(last-s)/2) // a much shorter copy has many more occurrences
		if e := p.lastLegalFrom(s, first, last); e > 0 {
			return e
		}
		last = first - 1
	}
}

// lastLegalFrom returns 0 if no end from first to last will do.
func (p *Parsing) lastLegalFrom(s, first, last int32) int32 {
	x := p.index
	if last-first >= firstTries {
		copied := x.Find(first-x.Explicit, first-x.Explicit-s)
		var few bool
		if p.listed, few = x.AppendUpTo(p.listed[:0], copied, s, int(min(last-first, mostFollowed))); few {
			return p.follow(p.listed, first, last)
		}
	}
	for e := last; e >= first; e-- {
		if p.Allow(s, e) {
			return e
		}
		p.Work += workPerTry
	}
	return 0
}

// follow takes the occurrences of the copy that ends at first, and finds the furthest end that one goes on to.
func (p *Parsing) follow(occurrences []int32, first, last int32) (e int32) {
	p.Work += workPerTry * len(occurrences)
	x := p.index
	longest := int32(-1)
	for _, j := range occurrences {
		if further := p.lastEndUpTo(last-first+j) - j; further > longest {
			longest = max(longest, p.lastEndUpTo(j+x.Agreement(j, first-x.Explicit, further))-j)
		}
	}
	if longest < 0 {
		return 0
	}
	return first + longest
}

func (p *Parsing) lastEndUpTo(position int32) int32 {
	after, _ := slices.BinarySearch(p.Ends, position+1)
	if after == 0 {
		return 0
	}
	return p.Ends[after-1]
}
