package counts

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/sat"
)

// The clauses that tie intervals to counts. "At least k ends lie up to p" also says "the k-th end is at or before p".
// For each k and each interval (a, b]:
//
//	the interval has an end,  and the k-th end is at or before a   =>  the next end is at or before b
//	the interval has none,    and the k-th end is at or before b   =>  it is at or before a
//
// Stored as clauses, these leave the cache, and each decision sets thousands of counts. So they are a theory of the
// engine: the counter keeps only the latest place of each end, and a count gets its variable once it is such a limit.
// The earliest places follow by the same rules from the text read backwards, so there are two views that run one code.

const (
	unlimited = math.MaxInt32

	workPerNotice   = 250
	workPerLimit    = 600
	workPerInterval = 8
)

// limit says that an end is at or before a position, since a literal is true.
type limit struct {
	position int32
	cause    sat.Lit
}

// mark is a literal that is filed under a position. That of an interval also has its other edge.
type mark struct {
	position, other int32
	literal         sat.Lit
}

// view is the text in one direction. Backwards, a position is its complement, and the ends are numbered from the last.
type view struct {
	opposite  *view
	backwards bool
	latest    []int32   // by end: the position of its last limit
	limits    [][]limit // by end: those that it has had, ever tighter
	// The intervals by each of their edges, and by end the counts that learnt clauses have. All are in order.
	byStart, byStop []mark
	learnt          [][]mark
}

// tightening is a limit that is to be taken back with the literal at a place on the trail.
type tightening struct {
	view  *view
	end   int32
	place int
}

// counter is a sat.Theory. Its ends are numbered from 0, which is the text's start, to one more than a model may have.
type counter struct {
	*ledger
	forwards, backwards view
	lastEnd             int32
	tightenings         []tightening
	isLearnt            []bool // by variable
}

func newCounter(clauses *ledger, size int32) *counter {
	c := &counter{ledger: clauses, lastEnd: size + 1}
	for _, v := range [...]*view{&c.forwards, &c.backwards} {
		v.latest = slices.Repeat([]int32{unlimited}, int(size)+2)
		v.limits = make([][]limit, size+2)
		v.learnt = make([][]mark, size+2)
	}
	c.forwards.opposite = &c.backwards
	c.backwards.opposite = &c.forwards
	c.backwards.backwards = true
	return c
}

// atOrBefore is the literal for "this end is at or before this position".
func (c *counter) atOrBefore(v *view, end, position int32) sat.Lit {
	if v.backwards {
		return c.atOrBefore(v.opposite, c.lastEnd-end, ^position).Not()
	}
	count, _ := c.variable(check.Meaning{Sense: check.Count, A: position, B: end})
	return count
}

// firstFrom is the place of the first mark at or after a position.
func firstFrom(marks []mark, position int32) int {
	low, high := 0, len(marks)
	for low < high {
		if middle := (low + high) / 2; marks[middle].position < position {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// between lists the marks from one position to before another.
func between(marks []mark, from, to int32) []mark {
	marks = marks[firstFrom(marks, from):]
	return marks[:firstFrom(marks, to)]
}

func with(marks []mark, m mark) []mark { return slices.Insert(marks, firstFrom(marks, m.position), m) }

// addInterval takes the variable for "an end lies in (start, stop]", while nothing is decided.
func (c *counter) addInterval(start, stop int32, some sat.Lit) {
	c.forwards.byStart = with(c.forwards.byStart, mark{start, stop, some})
	c.forwards.byStop = with(c.forwards.byStop, mark{stop, start, some})
	c.backwards.byStart = with(c.backwards.byStart, mark{^stop, ^start, some})
	c.backwards.byStop = with(c.backwards.byStop, mark{^start, ^stop, some})
	// The limits that hold already will not be told again.
	v := &c.forwards
	switch end := v.lastUpTo(stop); {
	case v.latest[end] > start && c.isAfter(end, start):
		c.add(some, v.causeOf(end, stop), v.opposite.causeOf(c.lastEnd-end, ^start))
	case v.latest[end] <= start && c.isAfter(end+1, stop):
		c.add(some.Not(), v.causeOf(end, start), v.opposite.causeOf(c.lastEnd-end-1, ^stop))
	}
}

func (c *counter) isAfter(end, position int32) bool {
	return end <= c.lastEnd && c.backwards.latest[c.lastEnd-end] <= ^position
}

// causeOf is the negation of the earliest literal that has put an end at or before a position.
func (v *view) causeOf(end, position int32) sat.Lit {
	limits := v.limits[end]
	first := len(limits) - 1
	for first > 0 && limits[first-1].position <= position {
		first--
	}
	return limits[first].cause.Not()
}

// lastUpTo is the last end that is known to be at or before a position, or -1.
func (v *view) lastUpTo(position int32) int32 {
	after, _ := slices.BinarySearch(v.latest, position+1)
	return int32(after) - 1
}

// Notice applies the rules to a literal that has become true.
func (c *counter) Notice(l sat.Lit, place int) (work int) {
	holds := l == sat.Positive(l.Var())
	switch m := c.meanings[l.Var()]; {
	case m.Sense == check.Some:
		c.applyInterval(&c.forwards, mark{m.A, m.B, sat.Positive(l.Var())}, holds)
		c.applyInterval(&c.backwards, mark{^m.B, ^m.A, sat.Positive(l.Var())}, holds)
	case m.Sense == check.Count && holds:
		work = c.tighten(&c.forwards, m.B, limit{m.A, l}, place)
	case m.Sense == check.Count:
		work = c.tighten(&c.backwards, c.lastEnd-m.B, limit{^m.A, l}, place)
	}
	return work + workPerNotice
}

// applyInterval applies the rules to an interval that is known to have an end, or to have none. The interval must be
// filed under its start.
func (c *counter) applyInterval(v *view, interval mark, hasEnd bool) {
	start, stop := interval.position, interval.other
	if hasEnd {
		if end := v.lastUpTo(start); 0 <= end && end < c.lastEnd {
			c.implyLimit(v, end+1, stop, interval.literal.Not(), v.causeOf(end, start))
		}
	} else if end := v.lastUpTo(stop); end >= 0 {
		c.implyLimit(v, end, start, interval.literal, v.causeOf(end, stop))
	}
}

// implyLimit puts an end at or before a position, because the two given literals are false.
func (c *counter) implyLimit(v *view, end, position int32, first, second sat.Lit) {
	switch opposite := c.lastEnd - end; {
	case v.latest[end] <= position:
	case v.opposite.latest[opposite] <= ^position:
		c.engine.Imply(sat.Implication{v.opposite.causeOf(opposite, ^position), first, second})
	default:
		c.engine.Imply(sat.Implication{c.atOrBefore(v, end, position), first, second})
	}
}

// tighten gives a limit to an end and to those before it.
func (c *counter) tighten(v *view, end int32, to limit, place int) (work int) {
	before := v.latest[end]
	if before <= to.position {
		return 0
	}
	if opposite := c.lastEnd - end; v.opposite.latest[opposite] <= ^to.position {
		c.engine.Imply(sat.Implication{v.opposite.causeOf(opposite, ^to.position), to.cause.Not(), to.cause.Not()})
		return 0
	}
	for earlier := end; earlier >= 0 && v.latest[earlier] > to.position; earlier-- {
		for _, count := range between(v.learnt[earlier], to.position, v.latest[earlier]) {
			c.engine.Imply(sat.Implication{count.literal, to.cause.Not(), to.cause.Not()})
		}
		v.latest[earlier] = to.position
		v.limits[earlier] = append(v.limits[earlier], to)
		c.tightenings = append(c.tightenings, tightening{v, earlier, place})
	}
	stopping := between(v.byStop, to.position, before)
	c.pass(v, end, stopping, true, to.cause.Not())
	starting := between(v.byStart, to.position, before)
	if end < c.lastEnd {
		c.pass(v, end+1, starting, false, to.cause.Not())
	}
	return workPerLimit + workPerInterval*(len(stopping)+len(starting))
}

// pass takes the intervals that a limit has just moved across, and applies one of the two rules at the top of this
// file. Either the end now lies at or before their stops, or the end before it lies at or before their starts. In both
// cases the end lies at or before an interval's other edge, unless a literal about the interval holds.
func (c *counter) pass(v *view, end int32, intervals []mark, byStop bool, cause sat.Lit) {
	opposite := c.lastEnd - end
	after := ^v.opposite.latest[opposite]
	tightest := mark{other: unlimited}
	for _, interval := range intervals {
		if !byStop {
			interval.literal = interval.literal.Not()
		}
		switch edge := interval.other; {
		case edge <= after:
			if !c.engine.Value(interval.literal) {
				c.engine.Imply(sat.Implication{interval.literal, cause, v.opposite.causeOf(opposite, ^edge)})
			}
		case edge < tightest.other && c.engine.Value(interval.literal.Not()):
			tightest = interval
		}
	}
	c.implyLimit(v, end, tightest.other, tightest.literal, cause)
}

// Forget takes back the limits that rest on the trail from a place on.
func (c *counter) Forget(place int) {
	for len(c.tightenings) > 0 && c.tightenings[len(c.tightenings)-1].place >= place {
		t := c.tightenings[len(c.tightenings)-1]
		c.tightenings = c.tightenings[:len(c.tightenings)-1]
		limits := t.view.limits[t.end]
		limits = limits[:len(limits)-1]
		t.view.limits[t.end] = limits
		t.view.latest[t.end] = unlimited
		if len(limits) > 0 {
			t.view.latest[t.end] = limits[len(limits)-1].position
		}
	}
}

// Learnt makes sure that the clause's counts are set from now on whenever a tighter limit implies them.
func (c *counter) Learnt(clause []sat.Lit) {
	c.isLearnt = append(c.isLearnt, make([]bool, len(c.meanings)-len(c.isLearnt))...)
	for _, l := range clause {
		m := c.meanings[l.Var()]
		if m.Sense != check.Count || c.isLearnt[l.Var()] {
			continue
		}
		c.isLearnt[l.Var()] = true
		count := sat.Positive(l.Var())
		c.forwards.learnt[m.B] = with(c.forwards.learnt[m.B], mark{position: m.A, literal: count})
		opposite := c.lastEnd - m.B
		c.backwards.learnt[opposite] = with(c.backwards.learnt[opposite], mark{position: ^m.A, literal: count.Not()})
		c.engine.Decide(l.Var())
	}
}
