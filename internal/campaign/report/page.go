package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"

	"github.com/lzend/lzend/internal/campaign/bench"
	"github.com/lzend/lzend/internal/files/safe"
)

//go:embed page.html.tmpl
var pageTemplates string

// WriteHTML writes a page that needs no other file.
func (r *Report) WriteHTML(w io.Writer) error {
	var cactus strings.Builder
	if err := r.WriteCactus(&cactus); err != nil {
		return err
	}
	templates, err := template.New("").Funcs(template.FuncMap{
		"text": safe.Line, "cost": spellCost, "solved": solved,
		"cactus":    func() template.HTML { return template.HTML(cactus.String()) }, // The plot has escaped its text.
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
	return templates.Execute(w, r)
}
