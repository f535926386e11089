package batch

import (
	"fmt"
	"strings"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
)

// Summary counts the rows, and remembers the most extreme.
type Summary struct {
	Rows, Optimal, Failed  int
	Open                   int // not proven, or with --at-most undecided
	Refuted                int // with --at-most, answered no
	Unsaved                int // with a result, but also an error
	Interrupted            bool
	layout                 Layout
	overOptimum, overFloor record
	optimum, greedy        swing
}

// swing is how far changes move a measure.
type swing struct {
	unchanged       int // It is 0 until it is known.
	highest, lowest record
}

func (s *swing) offer(value int, next *row) {
	switch {
	case next.change == "":
		s.unchanged = value
	case s.unchanged == 0:
	case value > s.unchanged:
		s.highest.offer(value, 1, next)
	case value < s.unchanged:
		s.lowest.offer(-value, 1, next)
	}
}

func (s *swing) describe(name string) (lines string) {
	for i, r := range []record{s.highest, s.lowest} {
		if r.line > 0 {
			lines += fmt.Sprintf("%s %s most, from %d to %d, at row %d (and %d later): %s\n", name,
				[]string{"rises", "falls"}[i], s.unchanged, max(r.numerator, -r.numerator), r.line, r.ties, r.text)
		}
	}
	return lines
}

// record is the first row with the largest ratio.
type record struct {
	numerator, denominator int
	line, ties             int
	text                   string
}

func (r *record) offer(numerator, denominator int, next *row) {
	switch difference := numerator*r.denominator - r.numerator*denominator; {
	case denominator == 0:
	case r.line == 0 || difference > 0:
		*r = record{numerator: numerator, denominator: denominator, line: next.number, text: label(next)}
	case difference == 0:
		r.ties++
	}
}

// label is what tells a row from the others.
func label(next *row) string {
	switch {
	case next.Line != nil:
		return visible(abridge(next.Line))
	case next.Name != "":
		return visible(next.Name)
	case next.change != "":
		return safe.Line(next.change)
	}
	return fmt.Sprint("length ", next.result.Length)
}

func (r *record) describe(name, noun string) string {
	if r.line == 0 {
		return ""
	}
	return fmt.Sprintf("largest %s: %d/%d = %.4f at %s %d (and %d later): %s\n",
		name, r.numerator, r.denominator, float64(r.numerator)/float64(r.denominator), noun, r.line, r.ties, r.text)
}

// compare holds a changed text against the unchanged one.
func (s *Summary) compare(next *row) {
	if s.layout.Kind != OfChange || next.result == nil {
		return
	}
	s.greedy.offer(next.result.Greedy, next)
	if next.result.Status == lzend.Optimal {
		s.optimum.offer(next.result.Size, next)
	}
}

func (s *Summary) add(next *row) {
	s.Rows++
	if next.err != nil {
		s.Failed++
		return
	}
	r := next.result
	s.overFloor.offer(r.Greedy, floorOf(r), next)
	if r.Status == lzend.Optimal {
		s.Optimal++
		s.overOptimum.offer(r.Greedy, r.Size, next)
	}
	if next.unsaved != nil {
		s.Unsaved++
	}
	switch {
	case r.StoppedBy != lzend.ProofStop:
		s.Open++
	case r.Verdict == lzend.No:
		s.Refuted++
	}
}

func (s *Summary) String() string {
	var out strings.Builder
	if s.Interrupted {
		out.WriteString("interrupted after ")
	}
	fmt.Fprintf(&out, "%s: %d optimal, %d not proven, %d failed\n", safe.Count(s.Rows, "text"), s.Optimal,
		s.Rows-s.Optimal-s.Failed, s.Failed)
	if s.Unsaved > 0 {
		fmt.Fprintf(&out, "%d of the rows could not be saved or certified in full\n", s.Unsaved)
	}
	noun := s.layout.Kind.noun()
	return out.String() + s.overOptimum.describe("z_e/z_end", noun) +
		s.overFloor.describe("z_e/"+s.layout.floorName(), noun) + s.optimum.describe("z_end") + s.greedy.describe("z_e")
}
