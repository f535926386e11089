package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"

	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/files/safe"
)

//go:embed page.html.tmpl
var pageTemplates string

// WriteHTML writes a page that needs no other file.
func (r *Report) WriteHTML(w io.Writer) error { return r.execute(w, "page") }

// WriteCactus writes the page's plot as an SVG file.
func (r *Report) WriteCactus(w io.Writer) error { return r.execute(w, "cactus") }

func (r *Report) execute(w io.Writer, name string) error {
	templates, err := template.New("").Funcs(template.FuncMap{
		"text": safe.Line, "cost": spellCost, "solved": solved, "plot": r.cactus,
		"mebibytes": func(bytes int64) string { return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20)) },
		"fastest": func(row Row, record *bench.Record) bool {
			for _, other := range row.Records {
				if solved(other) && other.Wall < record.Wall {
					return false
				}
			}
			return solved(record)
		},
	}).Parse(pageTemplates)
	if err != nil {
		return err
	}
	return templates.ExecuteTemplate(w, name, r)
}
