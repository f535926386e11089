package hunt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

// Measure is a number of phrases.
type Measure string

// The measures.
const (
	Z    Measure = "z"
	ZNo  Measure = "z_no"
	ZKN  Measure = "z_kn"
	ZEnd Measure = "z_end"
	ZE   Measure = "z_e"
)

var measures = []Measure{Z, ZNo, ZKN, ZEnd, ZE}

func (m Measure) stopsAtEnds() bool { return m == ZEnd || m == ZE }

// Goal is a ratio that is to be large. With a change, it is one measure's value after that over its value before.
type Goal struct {
	Above, Below Measure
	Change       change.Kind
	Variant      parsing.Variant
}

// ParseGoal takes a ratio such as z_e/z_no, or with a change one measure.
func ParseGoal(ratio string, kind change.Kind, variant parsing.Variant) (Goal, error) {
	above, below, hasSlash := strings.Cut(ratio, "/")
	if !hasSlash {
		below = above
	}
	goal := Goal{Measure(strings.TrimSpace(above)), Measure(strings.TrimSpace(below)), kind, variant}
	for _, measure := range []Measure{goal.Above, goal.Below} {
		if !slices.Contains(measures, measure) {
			return goal, fmt.Errorf("unknown measure %q; use z, z_no, z_kn, z_end or z_e", measure)
		}
		if measure == ZKN && variant != parsing.KN {
			return goal, fmt.Errorf("%s is a measure of the variant kn only", ZKN)
		}
	}
	switch {
	case kind == "" && goal.Above == goal.Below:
		return goal, fmt.Errorf("%q is no ratio of two measures, such as z_e/z_no; one measure needs a change", ratio)
	case kind == "":
		return goal, nil
	case hasSlash:
		return goal, fmt.Errorf("a change goes with one measure, such as z_e, and not with %q", ratio)
	}
	return goal, kind.Validate()
}

// Name is the ratio as ParseGoal takes it.
func (g Goal) Name() string {
	if g.Change != "" {
		return string(g.Above)
	}
	return fmt.Sprintf("%s/%s", g.Above, g.Below)
}

// copyExplicit reports whether a symbol follows each copy in a parsing of the denominator.
func (g Goal) copyExplicit() bool {
	return g.Below == ZKN || g.Below.stopsAtEnds() && g.Variant == parsing.KN
}

// Ratio is a fraction of two numbers of phrases. The zero value is below all others.
type Ratio struct{ Above, Below int }

// Exceeds reports whether this ratio is the larger.
func (r Ratio) Exceeds(other Ratio) bool {
	return r.Above*max(1, other.Below) > other.Above*max(1, r.Below)
}

// Value is the ratio as a number.
func (r Ratio) Value() float64 { return float64(r.Above) / float64(max(1, r.Below)) }

// Figures are what is known about a text.
type Figures struct{ Z, ZNo, ZKN, ZE, LowerBound, Size int }

// Bounds returns the least and the most that a measure can be. They differ only for an open z_end.
func (f Figures) Bounds(measure Measure) (least, most int) {
	if measure == ZEnd {
		return f.LowerBound, f.Size
	}
	exact := map[Measure]int{Z: f.Z, ZNo: f.ZNo, ZKN: f.ZKN, ZE: f.ZE}[measure]
	return exact, exact
}
