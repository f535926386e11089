package report

import (
	"fmt"
	"io"
	"math"

	"github.com/lzend/lzend/internal/results/plot"
)

// The cactus plot has, for each solver, the time of its k-th fastest solved instance against k.

const (
	shortestTime  = 0.001
	longestLegend = 22
)

// WriteCactus writes the plot as SVG.
func (r *Report) WriteCactus(w io.Writer) error {
	fastest := r.Timeout / 10
	if best := r.Scores[len(r.Scores)-1].Times; len(best) > 0 {
		fastest = min(fastest, max(best[0], shortestTime))
	}
	panel := plot.Panel{
		X: plot.Axis{Title: "instances solved", To: float64(len(r.Rows)), Whole: true},
		Y: plot.Axis{
			Title: "seconds per instance",
			From:  math.Pow(10, math.Floor(math.Log10(fastest))), To: r.Timeout, Log: true,
		},
	}
	for _, score := range r.Scores {
		name := []rune(score.Solver)
		curve := plot.Curve{
			Name:  fmt.Sprintf("%s (%d)", string(name[:min(len(name), longestLegend)]), len(score.Times)),
			Style: plot.LineAndDots,
		}
		for k, time := range score.Times {
			curve.Points = append(curve.Points, plot.Point{X: float64(k + 1), Y: time})
		}
		panel.Curves = append(panel.Curves, curve)
	}
	panel.Curves[len(panel.Curves)-1].Style = plot.Reference
	figure := plot.Figure{Description: "Cactus plot: time against instances solved", Panels: []plot.Panel{panel}}
	return figure.WriteSVG(w)
}
