package draw

import (
	"bufio"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/files/safe"
)

var tikzColours = map[side]string{above: "orange!70!black", below: "blue!70!black", 0: "black"}

var tikzFonts = map[labelKind]string{
	symbolLabel:   `font=\ttfamily\fontsize{6}{6}\selectfont`,
	positionLabel: `font=\fontsize{5}{5}\selectfont, scale=0.7`,
	captionLabel:  `font=\fontsize{7}{7}\selectfont, anchor=mid west`,
}

// writeTikZ makes a fragment that needs only \usepackage{tikz}. A row of 40 fits a page's width.
func (s *scene) writeTikZ(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, `% Two LZ-End parsings. Needs \usepackage{tikz}.
\begin{tikzpicture}[x=0.37pt, y=-0.37pt, line width=0.3pt, >=stealth, inner sep=0pt, anchor=mid]`)
	for _, b := range s.boxes {
		paint := `\draw[black!30]`
		switch {
		case b.hollow:
			paint = `\draw[` + tikzColours[b.side] + "]"
		case b.shaded:
			paint = `\fill[` + tikzColours[b.side] + "!50]"
		case b.side != 0:
			paint = `\fill[` + tikzColours[b.side] + "]"
		}
		fmt.Fprintf(out, "%s (%.1f,%.1f) rectangle ++(%.1f,%.1f);\n", paint, b.corner.x, b.corner.y, b.size.x, b.size.y)
	}
	for _, a := range s.arrows {
		p := a.points
		fmt.Fprintf(out, "\\draw[->, %s] (%.1f,%.1f) .. controls (%.1f,%.1f) and (%.1f,%.1f) .. (%.1f,%.1f);\n",
			tikzColours[a.side], p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y)
	}
	for _, l := range s.labels {
		text := safe.LaTeX(l.text)
		if text == " " {
			text = `\char32`
		}
		fmt.Fprintf(out, "\\node[%s, text=%s] at (%.1f,%.1f) {%s};\n", tikzFonts[l.kind], tikzColours[l.side], l.at.x,
			l.at.y, text)
	}
	fmt.Fprintln(out, `\end{tikzpicture}`)
	return out.Flush()
}
