package batch

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/lzend/lzend/internal/results/plot"
)

// This file plots each measure of stored rows against the length. It takes their figures as they are.

const (
	// Up to this many points of a curve are marked.
	mostDots = 64
	// The lengths are drawn logarithmically if half of them are below this part of the longest.
	crowdedPart = 8
)

// series holds the distinct points of each curve.
type series map[string]map[plot.Point]bool

func (s series) add(name string, length int, value float64) {
	if s[name] == nil {
		s[name] = map[plot.Point]bool{}
	}
	s[name][plot.Point{X: float64(length), Y: value}] = true
}

func (s series) addRow(row Stored) {
	r := row.Result
	for name, value := range map[string]int{
		"z_e": r.Greedy, "z_end": r.Size, "z_end, at least": r.LowerBound, "z_kn": r.ZKN, "z_no": r.ZNo, "z": r.Z,
	} {
		if value > 0 {
			s.add(name, r.Length, float64(value))
		}
	}
	if row.Ratio != nil {
		s.add("ratio", r.Length, *row.Ratio)
	}
}

// curves returns those of some names that have points.
func (s series) curves(names ...string) (curves []plot.Curve) {
	for _, name := range names {
		points := slices.SortedFunc(maps.Keys(s[name]), func(p, q plot.Point) int {
			return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y))
		})
		curve := plot.Curve{Name: name, Points: points}
		distinct := slices.CompactFunc(slices.Clone(points), func(p, q plot.Point) bool { return p.X == q.X })
		if len(distinct) < len(points) {
			curve.Style = plot.Dots
		} else if len(points) <= mostDots {
			curve.Style = plot.LineAndDots
		}
		if len(points) > 0 {
			curves = append(curves, curve)
		}
	}
	return curves
}

// Plot takes a function that returns one row after another, and then io.EOF.
func Plot(next func() ([]byte, error)) (plot.Figure, error) {
	s := series{}
	for number := 1; ; number++ {
		object, err := next()
		if errors.Is(err, io.EOF) {
			return s.figure()
		}
		var row Stored
		if err == nil {
			row, err = ReadStored(object)
		}
		if err != nil {
			return plot.Figure{}, fmt.Errorf("object %d: %w", number, err)
		}
		if row.Result != nil {
			s.addRow(row)
		}
	}
}

func (s series) figure() (plot.Figure, error) {
	if maps.Equal(s["z_end"], s["z_end, at least"]) {
		delete(s, "z_end, at least")
	} else {
		s["z_end, at most"] = s["z_end"]
		delete(s, "z_end")
	}
	curves := s.curves("z_e", "z_end", "z_end, at most", "z_end, at least", "z_kn", "z_no", "z")
	if len(curves) == 0 {
		return plot.Figure{}, errors.New("no row has figures to plot")
	}
	points := curves[0].Points
	lengths := plot.Axis{
		Title: "length", Whole: true, Log: crowdedPart*points[len(points)/2].X < points[len(points)-1].X,
	}
	panels := []plot.Panel{{X: lengths, Y: plot.Axis{Title: "phrases", Whole: true}, Curves: curves}}
	if ratios := s.curves("ratio"); ratios != nil {
		panels = append(panels, plot.Panel{X: lengths, Y: plot.Axis{Title: "ratio"}, Curves: ratios})
	}
	return plot.Figure{Description: "Numbers of phrases against the length", Panels: panels}, nil
}
