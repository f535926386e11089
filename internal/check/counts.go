package check

import (
	"errors"
	"fmt"
	"slices"

	"github.com/lzend/lzend/wcnf"
)

// A formula on counts. The certificate gives each variable a meaning, which is a statement about a parsing's ends.
// countsChecker accepts only clauses that every parsing below the bound makes true. If the formula has no model, there
// is then no such parsing.

// Sense is the kind of statement that a variable stands for.
type Sense uint8

// The senses.
const (
	// Count says that at least B ends lie at or before the position A.
	Count Sense = iota
	// Some says that an end lies in (A, B].
	Some
	// Both says that an end lies in (A, B], and that one lies in (C, D]. A supply makes such a statement true.
	Both
)

// String is how a certificate spells it.
func (s Sense) String() string { return [...]string{"count", "some", "both"}[s] }

// Meaning says what one variable stands for. Numbers that its sense does not use are 0.
type Meaning struct {
	Sense      Sense
	A, B, C, D int32
}

// longestCountingClause keeps the time for such a clause constant.
const longestCountingClause = 3

type countsChecker struct {
	*finder
	bound    int32
	meanings []Meaning
}

func (c *countsChecker) soft(int64, []wcnf.Lit) error { return errors.New("it is soft") }

func (c *countsChecker) hard(clause []wcnf.Lit) error {
	if slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return l.Var() > len(c.meanings) }) {
		return errors.New("it has a variable without a meaning")
	}
	switch {
	case c.followsFromCounting(clause), c.spellsOutBoth(clause):
		return nil
	case len(clause) > 0 && clause[0] > 0 && c.meaning(clause[0]).Sense == Some:
		return c.checkRange(c.meaning(clause[0]), clause[1:])
	}
	return errors.New("it is of no known kind")
}

func (c *countsChecker) meaning(l wcnf.Lit) Meaning { return c.meanings[l.Var()-1] }

// rise says that the number of ends up to one position, less that up to another, is at least so much.
type rise struct{ from, to, least int32 }

// denial is what holds if a literal of a Count or a Some is false.
func (c *countsChecker) denial(l wcnf.Lit) rise {
	m := c.meaning(l)
	stated := rise{m.A, m.B, 1}
	if m.Sense == Count {
		stated = rise{0, m.A, m.B}
	}
	if l < 0 {
		return stated
	}
	return rise{stated.to, stated.from, 1 - stated.least}
}

// followsFromCounting reports whether no parsing below the bound can make all literals false. Its count of ends never
// falls, stays below the bound, and rises at the text's end.
func (c *countsChecker) followsFromCounting(clause []wcnf.Lit) bool {
	if len(clause) > longestCountingClause || c.Length == 0 {
		return false
	}
	rises := append(make([]rise, 0, 16), rise{c.Length, 0, 1 - c.bound}, rise{c.Length - 1, c.Length, 1})
	positions := append(make([]int32, 0, 16), 0, c.Length-1, c.Length)
	for _, l := range clause {
		if c.meaning(l).Sense == Both {
			return false
		}
		denied := c.denial(l)
		rises = append(rises, denied)
		positions = append(positions, denied.from, denied.to)
	}
	slices.Sort(positions)
	positions = slices.Compact(positions)
	for i := 1; i < len(positions); i++ {
		rises = append(rises, rise{positions[i-1], positions[i], 0})
	}
	return areContradictory(rises, positions)
}

// areContradictory raises counts until all rises hold, as the Bellman–Ford algorithm does. That takes no more passes
// than there are positions, unless some rises add up to more than 0 along a cycle.
func areContradictory(rises []rise, positions []int32) bool {
	counts := make([]int64, len(positions))
	for i, r := range rises {
		rises[i].from = int32(slices.Index(positions, r.from))
		rises[i].to = int32(slices.Index(positions, r.to))
	}
	for range len(positions) + 1 {
		raised := false
		for _, r := range rises {
			if least := counts[r.from] + int64(r.least); counts[r.to] < least {
				counts[r.to] = least
				raised = true
			}
		}
		if !raised {
			return false
		}
	}
	return true
}

// spellsOutBoth reports whether a clause says that a Both implies one of its two halves.
func (c *countsChecker) spellsOutBoth(clause []wcnf.Lit) bool {
	if len(clause) != 2 || clause[0] > 0 || clause[1] < 0 || c.meaning(clause[0]).Sense != Both {
		return false
	}
	both := c.meaning(clause[0])
	half := c.meaning(clause[1])
	return half == Meaning{Sense: Some, A: both.A, B: both.B} || half == Meaning{Sense: Some, A: both.C, B: both.D}
}

// checkRange takes a clause that starts with "an end lies in (s, i]". If none does, and one lies in (i, e], then a
// phrase starts at or before s and ends there. That is the demand of a range or a stair, which has a supply.
func (c *countsChecker) checkRange(inside Meaning, rest []wcnf.Lit) error {
	explicit := c.explicit()
	s := inside.A
	firstDemanded := inside.B + 1 - explicit // where the copy of a demand may stop
	if len(rest) == 0 {
		if inside.B == c.Length || len(c.ends(s, firstDemanded, s)) > 0 {
			return fmt.Errorf("(%d, %d] may be part of a phrase", s, inside.B+1)
		}
		return nil
	}
	demand := c.meaning(rest[0])
	isSupply := func(l wcnf.Lit) bool { return l > 0 && c.meaning(l).Sense == Both }
	if len(rest) < 2 || rest[0] > 0 || demand.Sense != Some || demand.A != inside.B || !isSupply(rest[1]) {
		return errors.New("it is of no known kind")
	}
	first := c.meaning(rest[1])
	length := first.B - first.A + 1 - explicit
	if length > firstDemanded-s {
		return errors.New("its first supply is longer than its demand")
	}
	want, err := c.supplies(Range{S: s, A: s + length, B: demand.B - explicit}, firstDemanded)
	if err == nil && !slices.EqualFunc(rest[1:], want, func(l wcnf.Lit, m Meaning) bool {
		return l > 0 && c.meaning(l) == m
	}) {
		err = fmt.Errorf("it does not list the supplies of (%d, %d]", s, s+length)
	}
	return err
}

// supplies lists in order the statements that a range's supplies make true. The range is a stair if its demand's copy
// cannot stop at A.
func (c *countsChecker) supplies(r Range, firstDemanded int32) (meanings []Meaning, err error) {
	stops := c.ends(r.S, r.A, r.S)
	isStair := firstDemanded > r.A
	if isStair && int(firstDemanded-r.A) != len(stops)-1 {
		return nil, fmt.Errorf("its demand does not fit a stair of %d occurrences", len(stops))
	}
	for k, j := range stops {
		m := Meaning{Sense: Both, A: j - (r.A - r.S), B: j - 1 + c.explicit(), C: j - 1}
		m.D = j + c.agreement(j, r.A, min(r.B-r.A, r.S-j))
		if isStair && k > 0 {
			m.C += int32(k)
			m.B = m.C
		}
		if m.C < m.D {
			meanings = append(meanings, m)
		}
	}
	return meanings, nil
}
