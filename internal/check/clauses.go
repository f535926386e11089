package check

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/lzend/lzend/wcnf"
)

// A parsing makes an assignment. Variable p+1, for p below the text's length, is true if a phrase
// ends at p, and for p = 0. Each later variable is true if one of those in its definition is.
// clauseChecker accepts only hard clauses that this assignment satisfies, whatever the parsing, and
// soft ones that cost at most its number of phrases. Forbidden ends it only lists.
type clauseChecker struct {
	*finder
	defined   []positions // by variable, from the text's length + 1 on
	forced    map[int32]bool
	forbidden []int32
	lastSoft  wcnf.Lit

	// The copy of the last clause is remembered, since the next clause is likely to have the same.
	copied      []byte
	occurrences *list
}

// positions is what a variable stands for: an end among them. They are known as an interval, if
// first <= last, and as the start of a list, if that is not nil.
type positions struct {
	first, last int32
	list        *list
	count       int
}

// list only grows. Its first matched positions are those of another list.
type list struct {
	positions []int32
	other     *list
	matched   int
}

func (c *clauseChecker) soft(weight int64, clause []wcnf.Lit) error {
	if weight != 1 || len(clause) != 1 || clause[0] >= c.lastSoft || clause[0].Var() > int(c.Length) {
		return errors.New("it does not count a phrase of its own")
	}
	c.lastSoft = clause[0]
	return nil
}

func (c *clauseChecker) hard(clause []wcnf.Lit) error {
	if len(clause) == 0 {
		return errors.New("it is empty")
	}
	first := clause[0]
	last := clause[len(clause)-1]
	next := wcnf.Lit(c.Length) + wcnf.Lit(len(c.defined)) + 1
	positive := clause
	ifEnd := int32(-1)
	if last == -next {
		positive = clause[:len(clause)-1]
	} else if first < 0 && first.Var() <= int(c.Length) {
		positive = clause[1:]
		ifEnd = int32(first.Var()) - 1
	}
	switch {
	case slices.ContainsFunc(positive, func(l wcnf.Lit) bool { return l < 0 || l >= next }):
		return errors.New("it has a literal that is out of place")
	case last == -next:
		c.define(positive)
	case len(positive) == 0:
		c.forbidden = append(c.forbidden, ifEnd)
	default:
		return c.checkPhrase(ifEnd, positive)
	}
	return nil
}

func (c *clauseChecker) isPosition(l wcnf.Lit) bool { return l <= wcnf.Lit(c.Length) }

func (c *clauseChecker) meaning(l wcnf.Lit) positions {
	if c.isPosition(l) {
		return positions{first: int32(l) - 1, last: int32(l) - 1}
	}
	return c.defined[l-wcnf.Lit(c.Length)-1]
}

// interval takes the literals, from the first on, that make up one interval.
func (c *clauseChecker) interval(literals []wcnf.Lit) (whole positions, rest []wcnf.Lit) {
	whole = positions{first: 0, last: -1}
	for i, l := range literals {
		part := c.meaning(l)
		if part.first > part.last || i > 0 && part.first != whole.last+1 {
			return whole, literals[i:]
		}
		whole.last = part.last
		if i == 0 {
			whole.first = part.first
		}
	}
	return whole, nil
}

// listed reads literals as the start of a list, if there is one, followed by single positions.
func (c *clauseChecker) listed(literals []wcnf.Lit) (head positions, tail []int32, ok bool) {
	head.list = &list{}
	if len(literals) > 0 && !c.isPosition(literals[0]) {
		head = c.meaning(literals[0])
		literals = literals[1:]
	}
	for _, l := range literals {
		tail = append(tail, int32(l)-1)
		if !c.isPosition(l) {
			return head, nil, false
		}
	}
	return head, tail, head.list != nil
}

func (c *clauseChecker) define(literals []wcnf.Lit) {
	meaning, rest := c.interval(literals)
	if len(rest) > 0 {
		meaning = positions{first: 0, last: -1}
	}
	if head, tail, ok := c.listed(literals); ok && head.count == len(head.list.positions) {
		head.list.positions = append(head.list.positions, tail...)
		meaning.count = len(head.list.positions)
		meaning.list = head.list
	}
	c.defined = append(c.defined, meaning)
}

// checkPhrase takes a clause that starts with the interval s+1..e-1. If that has no end, one phrase
// covers (s, e], so its copy occurs by s. If the phrase also ends at e, an occurrence ends at an end.
func (c *clauseChecker) checkPhrase(ifEnd int32, literals []wcnf.Lit) error {
	inner, sources := c.interval(literals)
	s, e := inner.first-1, inner.last+1
	if inner.first > inner.last {
		return errors.New("it does not start with an interval")
	}
	if s >= 0 { // or else it holds the end at 0
		earlier := c.earlier(s, e-c.explicit())
		if len(earlier) > 0 && ifEnd != e && !c.forced[e] {
			return fmt.Errorf("(%d, %d] may be part of a phrase", s, e)
		}
		if !c.lists(sources, earlier) {
			return fmt.Errorf("it does not list the sources of (%d, %d]", s, e)
		}
	}
	if ifEnd < 0 && len(sources) == 0 && inner.first == inner.last {
		c.forced[inner.first] = true
	}
	return nil
}

// earlier lists in order where the occurrences of (s, e] end that do so by s.
func (c *clauseChecker) earlier(s, e int32) []int32 {
	if !bytes.Equal(c.copied, c.part(s, e)) {
		c.copied = c.part(s, e)
		c.occurrences = &list{positions: c.ends(s, e, c.Length)}
	}
	count, _ := slices.BinarySearch(c.occurrences.positions, s+1)
	return c.occurrences.positions[:count]
}

// lists reports whether the literals stand for exactly these first occurrences.
func (c *clauseChecker) lists(literals []wcnf.Lit, earlier []int32) bool {
	head, tail, ok := c.listed(literals)
	if !ok || head.count+len(tail) != len(earlier) {
		return false
	}
	l := head.list
	if l.other != c.occurrences {
		l.other = c.occurrences
		l.matched = 0
	}
	for l.matched < head.count && l.positions[l.matched] == earlier[l.matched] {
		l.matched++
	}
	return l.matched >= head.count && slices.Equal(tail, earlier[head.count:])
}
