// Package draw pictures two parsings of a text: the symbols in rows, the greedy parsing above
// them, another below, and an arrow from each phrase to the end of its source.
//
// layout.go places shapes; svg.go and tikz.go only spell them.
package draw

import (
	"fmt"
	"io"
	"math"
	"sort"
	"strconv"

	"golang.org/x/text/width"

	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// Format is a picture language.
type Format string

// The formats.
const (
	SVG  Format = "svg"
	TikZ Format = "tikz"
)

// mostSymbols is what a browser, and TeX's memory, can take.
var mostSymbols = map[Format]int{SVG: 50_000, TikZ: 2_000}

// Lengths are in pixels, with y growing downwards.
const (
	cellWidth      = 22.0
	cellHeight     = 24.0
	characterWidth = 9.0
	barHeight      = 7.0
	barGap         = 3.0
	margin         = 12.0
	captionHeight  = 20.0
	rowGap         = 10.0
	stubHeight     = 12.0
	tallestArc     = 48.0
	longestLabel   = 24
)

// Figure is what to draw.
type Figure struct {
	Text          *parsing.Text
	Greedy, Below parsing.Parsing
	Explicit      int    // symbols after each copy
	Caption       string // of the parsing below
	From, To      int
	Width         int // of a row, in narrow symbols
}

type point struct{ x, y float64 }

// side is the direction from the symbols in which a parsing lies.
type side float64

const (
	above side = -1
	below side = 1
)

type box struct {
	corner, size point
	side         side // 0 for a symbol's cell
	shaded       bool // every other phrase
}

// arrow is a cubic Bézier curve.
type arrow struct {
	points [4]point
	side   side
}

type labelKind int

const (
	symbolLabel labelKind = iota
	positionLabel
	captionLabel // starts at its point; the others are centred on it
)

type label struct {
	at   point
	text string
	kind labelKind
	side side
}

type scene struct {
	size   point
	boxes  []box
	arrows []arrow
	labels []label
}

// Write draws the figure.
func (f *Figure) Write(w io.Writer, format Format) error {
	if f.To-f.From > mostSymbols[format] {
		return fmt.Errorf("%s are too many for one %s picture, whose limit is %d; choose a --range",
			safe.Count(f.To-f.From, "symbol"), format, mostSymbols[format])
	}
	if format == TikZ {
		return f.layOut(tikzCharacters).writeTikZ(w)
	}
	return f.layOut(screenCharacters).writeSVG(w)
}

func screenCharacters(text string) (count int) {
	for _, r := range text {
		count++
		if width.LookupRune(r).Kind() == width.EastAsianWide {
			count++
		}
	}
	return count
}

// row is the symbols from..to-1, whose cells lie between consecutive edges.
type row struct {
	from, to int
	edges    []float64
	names    []string
	centre   float64
}

func (r *row) x(position int) float64 { return r.edges[position-r.from] }

func (f *Figure) layOut(characters func(string) int) *scene {
	s := &scene{size: point{2*margin + 30*characterWidth, margin}}
	left := margin + characterWidth*float64(len(strconv.Itoa(f.To)))
	s.caption(fmt.Sprintf("greedy: %s", safe.Count(len(f.Greedy), "phrase")), left, above)
	for from := f.From; from < f.To; {
		r := f.fillRow(from, left, characters)
		upper := f.phrasesIn(f.Greedy, r)
		lower := f.phrasesIn(f.Below, r)
		r.centre = s.size.y + f.clearance(upper, r)
		s.size = point{max(s.size.x, r.x(r.to)+margin), r.centre + f.clearance(lower, r) + rowGap}
		s.labels = append(s.labels,
			label{point{(margin + left - barGap) / 2, r.centre}, strconv.Itoa(from), positionLabel, 0})
		for i, name := range r.names {
			s.boxes = append(s.boxes, box{
				corner: point{r.edges[i], r.centre - cellHeight/2}, size: point{r.edges[i+1] - r.edges[i], cellHeight},
			})
			s.labels = append(s.labels, label{point{(r.edges[i] + r.edges[i+1]) / 2, r.centre}, name, symbolLabel, 0})
		}
		f.drawPhrases(s, upper, r, above)
		f.drawPhrases(s, lower, r, below)
		from = r.to
	}
	s.caption(fmt.Sprintf("%s: %s", f.Caption, safe.Count(len(f.Below), "phrase")), left, below)
	return s
}

func (s *scene) caption(text string, left float64, where side) {
	s.labels = append(s.labels, label{point{left, s.size.y + captionHeight/4}, text, captionLabel, where})
	s.size.y += captionHeight
}

func (f *Figure) fillRow(from int, left float64, characters func(string) int) *row {
	r := &row{from: from, to: from, edges: []float64{left}}
	for ; r.to < f.To; r.to++ {
		name := []rune(safe.Line(string(input.Spell(f.Text, r.to, r.to+1))))
		if len(name) > longestLabel {
			name = append(name[:longestLabel-3], []rune("...")...)
		}
		right := r.x(r.to) + max(cellWidth, characterWidth*float64(characters(string(name)))+barGap)
		if r.to > from && right > left+cellWidth*float64(f.Width) {
			break
		}
		r.edges = append(r.edges, right)
		r.names = append(r.names, string(name))
	}
	return r
}

// stretch is the phrases that touch a row.
type stretch struct {
	first   int
	phrases parsing.Parsing
}

func (f *Figure) phrasesIn(phrases parsing.Parsing, r *row) stretch {
	first := sort.Search(len(phrases), func(i int) bool { return phrases[i].Start+phrases[i].Length > r.from })
	last := sort.Search(len(phrases), func(i int) bool { return phrases[i].Start >= r.to })
	return stretch{first, phrases[first:last]}
}

// arc gives the ends and the height of a phrase's arrow. It has no height if the source ends
// outside the row.
func (f *Figure) arc(phrase parsing.Phrase, r *row) (from, to, height float64) {
	from = (r.x(max(phrase.Start, r.from)) + r.x(min(phrase.Start+phrase.Length, r.to))) / 2
	sourceEnd := phrase.Source + phrase.Length - f.Explicit
	if phrase.Source == parsing.NoSource || sourceEnd <= r.from {
		return from, from, 0
	}
	to = r.x(sourceEnd) - barHeight/2
	return from, to, min(tallestArc, 4+2.2*math.Sqrt(from-to))
}

func (f *Figure) clearance(phrases stretch, r *row) float64 {
	tallest := 2 * stubHeight
	for _, phrase := range phrases.phrases {
		_, _, height := f.arc(phrase, r)
		tallest = max(tallest, height)
	}
	return cellHeight/2 + barGap + barHeight + tallest
}

func (f *Figure) drawPhrases(s *scene, phrases stretch, r *row, where side) {
	direction := float64(where)
	bar := r.centre + direction*(cellHeight/2+barGap+barHeight/2)
	base := bar + direction*(barHeight/2+1)
	for i, phrase := range phrases.phrases {
		left := r.x(max(phrase.Start, r.from))
		right := r.x(min(phrase.Start+phrase.Length, r.to))
		s.boxes = append(s.boxes, box{
			point{left + 1, bar - barHeight/2}, point{right - left - 2, barHeight}, where, (phrases.first+i)%2 == 1,
		})
		if phrase.Source == parsing.NoSource || phrase.Start < r.from && r.from > f.From {
			continue
		}
		from, to, height := f.arc(phrase, r)
		if height > 0 {
			peak := base + direction*height*4/3
			s.arrows = append(s.arrows, arrow{[4]point{{from, base}, {from, peak}, {to, peak}, {to, base}}, where})
			continue
		}
		// An arrow across rows would be lost among the others, so a short one names the source.
		tip := point{from, base + direction*stubHeight}
		s.arrows = append(s.arrows, arrow{[4]point{{from, base}, {from, base}, {from, base + direction}, tip}, where})
		s.labels = append(s.labels,
			label{point{from, tip.y + direction*stubHeight/2}, strconv.Itoa(phrase.Source), positionLabel, where})
	}
}
