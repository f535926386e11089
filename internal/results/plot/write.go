package plot

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/lzend/lzend/internal/files/safe"
)

const dotRadius = 2.4

func joined(points []Point, format, between string) string {
	spelt := make([]string, len(points))
	for i, at := range points {
		spelt[i] = fmt.Sprintf(format, at.X, at.Y)
	}
	return strings.Join(spelt, between)
}

// WriteSVG writes an element that can also stand in an HTML page.
func (f Figure) WriteSVG(w io.Writer) error {
	s := f.layOut()
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" `+
		`viewBox="0 0 %.0[1]f %.0[2]f" `+
		`font-family="sans-serif" font-size="13" role="img" aria-label="%s">
<rect width="100%%" height="100%%" fill="white"/>
`, s.size.X, s.size.Y, html.EscapeString(f.Description))
	for _, l := range s.lines {
		dashes := ""
		if l.dashes != nil {
			dashes = fmt.Sprintf(` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(l.dashes), "[]"))
		}
		fmt.Fprintf(out, `<polyline points="%s" fill="none" stroke="#%06x" stroke-width="%g"%s/>`+"\n",
			joined(l.points, "%.1f,%.1f", " "), l.colour, l.width, dashes)
	}
	for _, l := range s.dots {
		circle := fmt.Sprintf(`<circle cx="%%.1f" cy="%%.1f" r="%g"/>`, dotRadius)
		fmt.Fprintf(out, `<g fill="#%06x">%s</g>`+"\n", l.colour, joined(l.points, circle, ""))
	}
	for _, l := range s.labels {
		turn := ""
		if l.upwards {
			turn = " rotate(-90)"
		}
		fmt.Fprintf(out, `<text transform="translate(%.1f %.1f)%s" dy="0.35em" text-anchor="%s">%s</text>`+"\n",
			l.at.X, l.at.Y, turn, l.anchor, html.EscapeString(l.text))
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

func (c colour) tikz() string {
	return fmt.Sprintf("color={rgb,255:red,%d;green,%d;blue,%d}", c>>16, c>>8&0xff, c&0xff)
}

// WriteTikZ writes a fragment that needs only \usepackage{tikz}, and fits a page's width.
func (f Figure) WriteTikZ(w io.Writer) error {
	const pageWidth = 340.0 // in points
	s := f.layOut()
	unit := pageWidth / s.size.X
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `%% Needs \usepackage{tikz}.
\begin{tikzpicture}[x=%.3fpt, y=-%.3[1]fpt, inner sep=0pt, font=\fontsize{6}{6}\selectfont]
`, unit)
	for _, l := range s.lines {
		dashes := "solid"
		if l.dashes != nil {
			dashes = "densely dashed"
		}
		fmt.Fprintf(out, "\\draw[%s, line width=%.2fpt, %s] %s;\n", l.colour.tikz(), unit*l.width, dashes,
			joined(l.points, "(%.1f,%.1f)", "\n-- "))
	}
	for _, l := range s.dots {
		circle := fmt.Sprintf("(%%.1f,%%.1f) circle[radius=%.2fpt]", unit*dotRadius)
		fmt.Fprintf(out, "\\fill[%s] %s;\n", l.colour.tikz(), joined(l.points, circle, "\n"))
	}
	for _, l := range s.labels {
		place := "anchor=mid" + map[anchor]string{atStart: " west", atEnd: " east"}[l.anchor]
		if l.upwards {
			place += ", rotate=90"
		}
		fmt.Fprintf(out, "\\node[%s] at (%.1f,%.1f) {%s};\n", place, l.at.X, l.at.Y, safe.LaTeX(l.text))
	}
	fmt.Fprintln(out, `\end{tikzpicture}`)
	return out.Flush()
}
