// Package plot draws curves in frames with two axes, as SVG or TikZ.
//
// axis.go scales, plot.go places lines and labels, and write.go only spells them.
package plot

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/files/safe"
)

// Lengths are in pixels, with y growing downwards.
const (
	// The frames share this width, and each has this room on its left.
	framesWidth = 640.0
	axisRoom    = 64.0
	frameTop    = 30.0
	frameHeight = 300.0
	belowFrame  = 50.0
	legendWidth = 220.0
	legendStep  = 20.0
	legendLine  = 26.0
	labelGap    = 7.0

	longestName = 30
)

// Colours are those of Okabe and Ito, which stay apart under colour blindness. Dashes tell the rest.
var (
	colours = []colour{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x777777}
	dashes  = [][]float64{nil, {7, 3}, {10, 3, 2, 3}}
	dotted  = []float64{2, 3}
)

const (
	black       colour = 0
	frameColour colour = 0x555555
	gridColour  colour = 0xe2e2e2
)

// Point is a pair of values.
type Point struct{ X, Y float64 }

// Style says how a curve joins its points.
type Style int

// The styles.
const (
	Line        Style = iota
	LineAndDots       // for a few measurements
	Dots              // for points that have no order
	Steps             // for a value that holds until the next point
	Reference         // a dotted black line
)

// Curve is a named list of points. Curves of one name have one colour in all panels.
type Curve struct {
	Name   string
	Style  Style
	Points []Point
}

// Panel is one frame.
type Panel struct {
	Title  string
	X, Y   Axis
	Curves []Curve
}

// Figure is panels side by side, and a legend.
type Figure struct {
	Description string // for those who cannot see it
	Panels      []Panel
}

type colour uint32

type pen struct {
	colour colour
	width  float64
	dashes []float64
}

type line struct {
	pen
	points []Point
}

type anchor string

const (
	atStart  anchor = "start"
	atMiddle anchor = "middle"
	atEnd    anchor = "end"
)

type label struct {
	at      Point
	text    string
	anchor  anchor
	upwards bool
}

type scene struct {
	size   Point
	lines  []line
	dots   []line // Each point is a dot.
	labels []label
	legend []string
}

func (f Figure) layOut() *scene {
	s := &scene{}
	// Several frames are each narrower than one, but together wider.
	width := framesWidth / math.Pow(float64(len(f.Panels)), 0.75)
	for i, panel := range f.Panels {
		s.addPanel(panel, width*float64(i)+axisRoom, width*float64(i+1), width*float64(len(f.Panels)))
	}
	s.size.X = width*float64(len(f.Panels)) + legendWidth
	s.size.Y = frameTop + max(frameHeight+belowFrame, legendStep*float64(len(s.legend)+1))
	return s
}

func (s *scene) addPanel(p Panel, left, right, legendLeft float64) {
	const bottom = frameTop + frameHeight
	x := p.X.scale(p.Curves, func(at Point) float64 { return at.X }, left, right)
	y := p.Y.scale(p.Curves, func(at Point) float64 { return at.Y }, bottom, frameTop)
	grid := pen{colour: gridColour, width: 1}
	for _, t := range x.ticks() {
		s.lines = append(s.lines, line{grid, []Point{{t.at, frameTop}, {t.at, bottom}}})
		s.labels = append(s.labels, label{at: Point{t.at, bottom + 2*labelGap}, text: t.text, anchor: atMiddle})
	}
	for _, t := range y.ticks() {
		s.lines = append(s.lines, line{grid, []Point{{left, t.at}, {right, t.at}}})
		s.labels = append(s.labels, label{at: Point{left - labelGap, t.at}, text: t.text, anchor: atEnd})
	}
	corners := []Point{{left, frameTop}, {right, frameTop}, {right, bottom}, {left, bottom}, {left, frameTop}}
	s.lines = append(s.lines, line{pen{colour: frameColour, width: 1}, corners})
	s.labels = append(s.labels,
		label{at: Point{left, frameTop / 2}, text: p.Title, anchor: atStart},
		label{at: Point{(left + right) / 2, bottom + 5*labelGap}, text: p.X.Title, anchor: atMiddle},
		label{Point{left - axisRoom + 2*labelGap, frameTop + frameHeight/2}, p.Y.Title, atMiddle, true})
	for _, c := range p.Curves {
		s.addCurve(c, s.penOf(c, legendLeft+2*labelGap), x, y)
	}
}

// penOf adds a curve to the legend, unless its name is there.
func (s *scene) penOf(c Curve, left float64) pen {
	place := slices.Index(s.legend, c.Name)
	isNew := place < 0
	if isNew {
		place = len(s.legend)
	}
	chosen := pen{colours[place%len(colours)], 1.8, dashes[place/len(colours)%len(dashes)]}
	if c.Style == Reference {
		chosen.colour = black
		chosen.dashes = dotted
	}
	if isNew {
		s.legend = append(s.legend, c.Name)
		y := frameTop + legendStep*(float64(place)+0.5)
		name := []rune(safe.Line(c.Name))
		s.lines = append(s.lines, line{chosen, []Point{{left, y}, {left + legendLine, y}}})
		s.labels = append(s.labels, label{
			at: Point{left + legendLine + labelGap, y}, text: string(name[:min(len(name), longestName)]),
			anchor: atStart,
		})
	}
	return chosen
}

// addCurve leaves out the points that would not show, so that the picture's size does not grow with their number.
func (s *scene) addCurve(c Curve, with pen, x, y scale) {
	var points []Point
	seen := map[Point]bool{}
	for i, value := range c.Points {
		at := Point{x.pixel(value.X), y.pixel(value.Y)}
		rough := Point{math.Round(at.X), math.Round(at.Y)}
		if seen[rough] && i < len(c.Points)-1 {
			continue
		}
		seen[rough] = true
		if c.Style == Steps && len(points) > 0 {
			points = append(points, Point{at.X, points[len(points)-1].Y})
		}
		points = append(points, at)
	}
	if c.Style != Dots {
		s.lines = append(s.lines, line{with, points})
	}
	if c.Style == Dots || c.Style == LineAndDots {
		s.dots = append(s.dots, line{with, points})
	}
}
