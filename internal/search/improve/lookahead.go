package improve

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/tune"
)

// Looking ahead is one pass that beats greedy. No sequence of a few phrases gets further than the greedy one, but many
// get as far. Greedy's own ends are the worst of them: its phrases are long where the text ends like an earlier end, so
// they add few new sources. This pass takes the sequence, called a way, whose ends make the most strings available that
// occur again.

const (
	// Each time that it has looked ahead, it fixes this many phrases.
	phrasesFixed = 2
	// A phrase of this length is taken as greedy has it.
	longPhrase = 64
	// A string with so many later occurrences has half the worth of a frequent one. So many ranks are searched for
	// them.
	halfWorth    = 4
	countedRanks = 12

	workPerOutlook = 300
	workPerReport  = 1_000_000
)

const unknown = -1

// outlook is what is known of a position after the last end.
type outlook struct {
	earliest int32   // start of a phrase that ends here
	worth    float32 // of an end here
}

// option is an end on a way that gets as far as greedy's.
type option struct {
	end, earliest int32
	worth         float32 // of the best such way from here on
	next          int     // the option after it on that way
}

type looker struct {
	index   *index.Index
	parsing *growing.Parsing
	ahead   []outlook // from its last end on
	greedy  []int32   // that end, and those of the next greedy phrases
	options []option
}

// Hurry tells whether the rest of the text must be parsed greedily, given the part that is left.
type Hurry func(left float64) bool

// LookAhead returns the ends of a legal parsing, or nil if it was stopped.
func LookAhead(x *index.Index, hurry Hurry, working pace.Func) []int32 {
	l := &looker{index: x, parsing: growing.New(x, 0), ahead: make([]outlook, 1)}
	advance := l.advance
	for l.parsing.Last < x.N {
		advance()
		if l.parsing.Work <= workPerReport {
			continue
		}
		if !working(l.parsing.Work) {
			return nil
		}
		l.parsing.Work = 0
		if hurry(1 - float64(l.parsing.Last)/float64(x.N)) {
			advance = func() { l.parsing.AppendGreedy(x.N) }
		}
	}
	return l.parsing.Ends
}

func (l *looker) advance() {
	l.greedy = append(l.greedy[:0], l.parsing.Last)
	for s := l.parsing.Last; len(l.greedy) <= tune.PhrasesAhead && s < l.index.N; {
		if e := l.longEnd(s); e > 0 && s == l.parsing.Last {
			l.fix(e)
			return
		} else if e > 0 {
			break
		}
		s = l.shortEnd(s)
		l.greedy = append(l.greedy, s)
	}
	chosen := l.bestWay()
	for range min(phrasesFixed, len(l.greedy)-1) {
		l.fix(l.options[chosen].end)
		chosen = l.options[chosen].next
	}
}

// longEnd returns the end of the greedy phrase after s, or 0 if that phrase is not long.
func (l *looker) longEnd(s int32) int32 {
	x := l.index
	if s > x.N-longPhrase || !x.Fits(s, s+longPhrase) {
		return 0
	}
	if e := l.parsing.LastLegal(s, x.Furthest(s)); e >= s+longPhrase {
		return e
	}
	return 0
}

func (l *looker) shortEnd(s int32) int32 {
	x := l.index
	e := s + 1
	for e < min(x.N, s+longPhrase) && x.Fits(s, e+1) {
		e++
	}
	for next := l.parsing.Last + int32(len(l.ahead)); next <= e; next++ {
		if next%flat.TouchedAtOnce == 0 {
			l.touchFrom(next)
		}
		l.ahead = append(l.ahead, outlook{unknown, unknown})
	}
	for l.earliest(e) > s {
		e--
	}
	return e
}

func (l *looker) touchFrom(first int32) {
	var ends [flat.TouchedAtOnce]int32
	for i := range ends {
		ends[i] = first + min(int32(i), l.index.N-first)
	}
	l.parsing.Touch(ends[:])
}

func (l *looker) earliest(e int32) int32 {
	o := &l.ahead[e-l.parsing.Last]
	if o.earliest == unknown {
		o.earliest = e - l.parsing.Reach(e)
		l.parsing.Work += workPerOutlook
	}
	return o.earliest
}

// bestWay lists the options from the last phrase back to the first, and returns the best of the first.
func (l *looker) bestWay() int {
	goal := l.greedy[len(l.greedy)-1]
	earliest := l.earliest(goal)
	l.options = append(l.options[:0], option{end: goal, earliest: earliest})
	from := 0
	for k := len(l.greedy) - 2; k > 0; k-- {
		to := len(l.options)
		first := max(earliest, l.greedy[k-1]+1)
		earliest = goal
		for e := first; e <= l.greedy[k]; e++ {
			if start := l.earliest(e); start <= l.greedy[k-1] {
				next := l.bestAfter(e, from, to)
				l.options = append(l.options, option{e, start, l.worth(e) + l.options[next].worth, next})
				earliest = min(earliest, start)
			}
		}
		from = to
	}
	return l.bestAfter(l.parsing.Last, from, len(l.options))
}

// bestAfter chooses among some options, of which one must be able to follow the end.
func (l *looker) bestAfter(end int32, from, to int) (best int) {
	most := float32(-1)
	for i := from; i < to; i++ {
		if o := l.options[i]; o.earliest <= end && o.worth >= most {
			best = i
			most = o.worth
		}
	}
	return best
}

// worth adds up the worth of the shortest few strings that an end would make available. Longer ones count more.
func (l *looker) worth(e int32) float32 {
	o := &l.ahead[e-l.parsing.Last]
	if o.worth == unknown {
		available := l.earliest(e + l.index.Explicit)
		o.worth = 0
		for shorter, later := range l.index.CountLater(e, e-available, countedRanks) {
			o.worth += float32(shorter+1) * float32(later) / float32(later+halfWorth)
		}
	}
	return o.worth
}

// fix makes an end, which is a source for the positions ahead.
func (l *looker) fix(end int32) {
	x := l.index
	l.ahead = slices.Delete(l.ahead, 0, min(int(end-l.parsing.Last), len(l.ahead)-1))
	l.parsing.Append(end)
	for i := 1; i < len(l.ahead); i++ {
		if o := &l.ahead[i]; o.earliest != unknown {
			copyEnd := end + int32(i) - x.Explicit
			o.earliest = min(o.earliest, copyEnd-x.CommonSuffix(end, copyEnd, longPhrase))
		}
	}
}
