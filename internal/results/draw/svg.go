package draw

import (
	"bufio"
	"fmt"
	"html"
	"io"
)

var svgColours = map[side]string{above: "#b45309", below: "#1d4ed8", 0: "#444444"}

var svgFonts = map[labelKind]string{
	symbolLabel:   `font-family="monospace" font-size="14" text-anchor="middle"`,
	positionLabel: `font-family="sans-serif" font-size="8" text-anchor="middle"`,
	captionLabel:  `font-family="sans-serif" font-size="13"`,
}

func (s *scene) writeSVG(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" `+
		`viewBox="0 0 %.0[1]f %.0[2]f" role="img">
<title>Two LZ-End parsings of a text</title>
<rect width="100%%" height="100%%" fill="white"/>
`, s.size.x, s.size.y)
	for _, where := range []side{above, below} {
		fmt.Fprintf(out,
			`<marker id="tip%.0f" viewBox="0 0 6 6" refX="6" refY="3" markerWidth="6" markerHeight="6" orient="auto">`+
				`<path d="M0 0L6 3L0 6z" fill="%s"/></marker>`+"\n", where+1, svgColours[where])
	}
	for _, b := range s.boxes {
		paint := `fill="none" stroke="#bbbbbb"`
		if b.side != 0 {
			paint = fmt.Sprintf(`rx="2" fill="%s"`, svgColours[b.side])
		}
		if b.hollow {
			paint = fmt.Sprintf(`rx="2" fill="none" stroke="%s"`, svgColours[b.side])
		} else if b.shaded {
			paint += ` fill-opacity="0.5"`
		}
		fmt.Fprintf(out, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" %s/>`+"\n", b.corner.x, b.corner.y,
			b.size.x, b.size.y, paint)
	}
	for _, a := range s.arrows {
		p := a.points
		fmt.Fprintf(out,
			`<path d="M%.1f %.1fC%.1f %.1f %.1f %.1f %.1f %.1f" fill="none" stroke="%s" marker-end="url(#tip%.0f)"/>`+
				"\n",
			p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y, p[3].x, p[3].y, svgColours[a.side], a.side+1)
	}
	for _, l := range s.labels {
		text := html.EscapeString(l.text)
		if text == " " {
			text = "␣"
		}
		fmt.Fprintf(out, `<text x="%.1f" y="%.1f" dy="0.35em" %s fill="%s">%s</text>`+"\n", l.at.x, l.at.y,
			svgFonts[l.kind], svgColours[l.side], text)
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}
