// Package draw pictures two parsings of a text: the symbols in rows, the greedy parsing above
// them, another below, and an arrow from each phrase to the end of its source. An outline has no symbols, and one cell
// for each stretch in which neither parsing has an end.
//
// layout.go places shapes; svg.go and tikz.go only spell them.
package draw

import (
	"fmt"
	"io"
	"math"
	"slices"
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
	boxHeight      = 18.0 // of a phrase in an outline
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
	Outline       bool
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
	hollow       bool // to hold a label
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
	cuts := f.cuts(mostSymbols[format])
	switch {
	case cuts == nil && f.Outline:
		return fmt.Errorf("the parsings have too many ends for one %s picture, whose limit is %d; choose a --range",
			format, mostSymbols[format])
	case cuts == nil:
		return fmt.Errorf("%s are too many for one %s picture, whose limit is %d; choose a --range, or --outline",
			safe.Count(f.To-f.From, "symbol"), format, mostSymbols[format])
	case format == TikZ:
		return f.layOut(cuts, safe.LaTeXCharacters).writeTikZ(w)
	}
	return f.layOut(cuts, screenCharacters).writeSVG(w)
}

// cuts returns the positions between the cells, and at both ends, or nil if there would be more cells than the most.
func (f *Figure) cuts(most int) []int {
	cuts := []int{f.From, f.To}
	if f.Outline {
		for _, phrase := range slices.Concat(f.Greedy, f.Below) {
			cuts = append(cuts, min(max(phrase.Start, f.From), f.To))
		}
	} else {
		for position := f.From; position < min(f.To, f.From+most+1); position++ {
			cuts = append(cuts, position)
		}
	}
	slices.Sort(cuts)
	if cuts = slices.Compact(cuts); len(cuts) > most+1 {
		return nil
	}
	return cuts
}

// heights returns those of a symbol's cell and of a phrase's bar.
func (f *Figure) heights() (cell, bar float64) {
	if f.Outline {
		return 0, boxHeight
	}
	return cellHeight, barHeight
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

// row is the symbols from..to-1, whose cells lie between consecutive cuts, and are drawn between their edges.
type row struct {
	from, to int
	cuts     []int
	edges    []float64
	names    []string
	centre   float64
}

func (r *row) x(position int) float64 { return r.edges[sort.SearchInts(r.cuts, position)] }

func (f *Figure) layOut(cuts []int, characters func(string) int) *scene {
	s := &scene{size: point{2*margin + 30*characterWidth, margin}}
	left := margin + characterWidth*float64(len(strconv.Itoa(f.To)))
	s.caption(fmt.Sprintf("greedy: %s", safe.Count(len(f.Greedy), "phrase")), left, above)
	for len(cuts) > 1 {
		r := f.fillRow(cuts, left, characters)
		upper := f.phrasesIn(f.Greedy, r)
		lower := f.phrasesIn(f.Below, r)
		r.centre = s.size.y + f.clearance(upper, r)
		s.size = point{max(s.size.x, r.x(r.to)+margin), r.centre + f.clearance(lower, r) + rowGap}
		s.labels = append(s.labels,
			label{point{(margin + left - barGap) / 2, r.centre}, strconv.Itoa(r.from), positionLabel, 0})
		for i, name := range r.names {
			s.boxes = append(s.boxes, box{
				corner: point{r.edges[i], r.centre - cellHeight/2}, size: point{r.edges[i+1] - r.edges[i], cellHeight},
			})
			s.labels = append(s.labels, label{point{(r.edges[i] + r.edges[i+1]) / 2, r.centre}, name, symbolLabel, 0})
		}
		f.drawPhrases(s, upper, r, above)
		f.drawPhrases(s, lower, r, below)
		cuts = cuts[len(r.cuts)-1:]
	}
	s.caption(fmt.Sprintf("%s: %s", f.Caption, safe.Count(len(f.Below), "phrase")), left, below)
	return s
}

func (s *scene) caption(text string, left float64, where side) {
	s.labels = append(s.labels, label{point{left, s.size.y + captionHeight/4}, text, captionLabel, where})
	s.size.y += captionHeight
}

func (f *Figure) fillRow(cuts []int, left float64, characters func(string) int) *row {
	r := &row{from: cuts[0], to: cuts[0], cuts: cuts[:1], edges: []float64{left}}
	for _, next := range cuts[1:] {
		name := f.nameAt(r.to)
		right := r.x(r.to) + max(cellWidth, characterWidth*float64(characters(name))+barGap)
		if r.to > r.from && right > left+cellWidth*float64(f.Width) {
			break
		}
		r.to = next
		r.cuts = cuts[:len(r.cuts)+1]
		r.edges = append(r.edges, right)
		if !f.Outline {
			r.names = append(r.names, name)
		}
	}
	return r
}

// nameAt returns what the cell at a position must have room for: its symbol, or the length of its longer phrase.
func (f *Figure) nameAt(position int) string {
	if f.Outline {
		cell := &row{from: position, to: position + 1}
		return strconv.Itoa(max(f.phrasesIn(f.Greedy, cell).phrases[0].Length,
			f.phrasesIn(f.Below, cell).phrases[0].Length))
	}
	name := []rune(safe.Line(string(input.Spell(f.Text, position, position+1))))
	if len(name) > longestLabel {
		name = append(name[:longestLabel-3], []rune("...")...)
	}
	return string(name)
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
	cell, bar := f.heights()
	return cell/2 + barGap + bar + tallest
}

func (f *Figure) drawPhrases(s *scene, phrases stretch, r *row, where side) {
	direction := float64(where)
	cell, thickness := f.heights()
	bar := r.centre + direction*(cell/2+barGap+thickness/2)
	base := bar + direction*(thickness/2+1)
	for i, phrase := range phrases.phrases {
		left := r.x(max(phrase.Start, r.from))
		right := r.x(min(phrase.Start+phrase.Length, r.to))
		s.boxes = append(s.boxes, box{
			corner: point{left + 1, bar - thickness/2}, size: point{right - left - 2, thickness}, side: where,
			shaded: (phrases.first+i)%2 == 1, hollow: f.Outline,
		})
		if f.Outline {
			middle := point{(left + right) / 2, bar}
			s.labels = append(s.labels, label{middle, strconv.Itoa(phrase.Length), symbolLabel, where})
		}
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
