package batch

import (
	"fmt"
	"strings"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
)

// Summary counts the lines, and remembers the most extreme.
type Summary struct {
	Lines, Optimal, Failed int
	Open                   int // not proven, or with --at-most undecided
	Refuted                int // with --at-most, answered no
	Interrupted            bool
	overOptimum, overZNo   record
}

// record is the first line with the largest ratio.
type record struct {
	numerator, denominator int
	line, ties             int
	text                   string
}

func (r *record) offer(numerator, denominator int, l *line) {
	switch difference := numerator*r.denominator - r.numerator*denominator; {
	case denominator == 0:
	case r.line == 0 || difference > 0:
		*r = record{numerator: numerator, denominator: denominator, line: l.number, text: shorten(l.data)}
	case difference == 0:
		r.ties++
	}
}

func (r *record) describe(name string) string {
	if r.line == 0 {
		return ""
	}
	return fmt.Sprintf("largest %s: %d/%d = %.4f at line %d (and %d later): %s\n",
		name, r.numerator, r.denominator, float64(r.numerator)/float64(r.denominator), r.line, r.ties, r.text)
}

func (s *Summary) add(l *line) {
	s.Lines++
	if l.err != nil {
		s.Failed++
		return
	}
	r := l.result
	s.overZNo.offer(r.Greedy, r.ZNo, l)
	if r.Status == lzend.Optimal {
		s.Optimal++
		s.overOptimum.offer(r.Greedy, r.Size, l)
	}
	if r.Verdict == lzend.No {
		s.Refuted++
	} else if r.Verdict != lzend.Yes && r.Status != lzend.Optimal {
		s.Open++
	}
}

func (s *Summary) String() string {
	var out strings.Builder
	if s.Interrupted {
		out.WriteString("interrupted after ")
	}
	fmt.Fprintf(&out, "%s: %d optimal, %d not proven, %d failed\n", safe.Count(s.Lines, "text"), s.Optimal,
		s.Lines-s.Optimal-s.Failed, s.Failed)
	return out.String() + s.overOptimum.describe("z_e/z_end") + s.overZNo.describe("z_e/z_no")
}
