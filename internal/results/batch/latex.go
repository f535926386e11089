package batch

import (
	"fmt"
	"strings"

	"github.com/lzend/lzend/internal/files/safe"
)

// This file writes rows as LaTeX that needs no package.

const (
	// A tabular cannot break over pages, so a long table is several of at most this many rows.
	rowsPerTabular = 40
	// A row's labels together get about this many characters, or its figures would leave the page.
	labelCharacters = 30
)

func (w *writer) beginTabular() {
	labels := w.labels(heading)
	fmt.Fprintf(w, "\\begin{tabular}{%slrrrrr}\n\\hline\n", strings.Repeat("l", len(labels)))
	_ = w.latexCells(labels, "variant", "$n$", "$z$", `$z_\mathrm{`+strings.TrimPrefix(w.floorName(), "z_")+"}$",
		`$z_\mathrm{end}$`, `$z_\mathrm{e}$`)
	fmt.Fprintln(w, `\hline`)
}

func (w *writer) endTabular() { fmt.Fprint(w, "\\hline\n\\end{tabular}\n") }

func (w *writer) latexRow(next *row) error {
	if w.rows > 0 && w.rows%rowsPerTabular == 0 {
		w.endTabular()
		fmt.Fprintln(w, `\par\medskip`)
		w.beginTabular()
	}
	w.rows++
	room := labelCharacters / max(1, len(w.labels(heading)))
	t := next.tags(abridge(next.Line), func(label string) string { return safe.LaTeX(fitted(label, room)) })
	t.change = safe.LaTeX(fitted(next.change, labelCharacters))
	f := figuresOf(next, "--")
	return w.latexCells(w.labels(t), string(w.Variant), f.length, f.z, f.floor, f.optimum, f.greedy)
}

func (w *writer) latexCells(labels []string, cells ...string) error {
	_, err := fmt.Fprintln(w, strings.Join(append(labels, cells...), " & "), `\\`)
	return err
}

// fitted leaves out the middle of a label that would be set in more than so many characters. Names mostly differ at
// their ends.
func fitted(label string, room int) string {
	runes := []rune(label)
	for kept := min(len(runes), room); safe.LaTeXCharacters(label) > room && kept > 0; kept-- {
		label = string(runes[:kept/2]) + "..." + string(runes[len(runes)-(kept+1)/2:])
	}
	return label
}
