package batch

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
)

// Format is a way to write results.
type Format string

// The formats.
const (
	Table     Format = "table"
	CSV       Format = "csv"
	JSONLines Format = "jsonl"
	LaTeX     Format = "latex"
)

// Validate refuses an unknown format.
func (f Format) Validate() error {
	if !slices.Contains([]Format{Table, CSV, JSONLines, LaTeX}, f) {
		return fmt.Errorf("unknown format %q; use table, csv, jsonl or latex", f)
	}
	return nil
}

// Layout says what a row has.
type Layout struct {
	Format    Format
	Kind      Kind
	Variant   parsing.Variant
	Named     bool // the rows are of files, or of sequences with their names
	HasText   bool
	HasChange bool
	Whole     bool   // each row is of all of its file
	Hunt      string // what the rows' ratios are of, or "" if they have none
}

// floorName returns z_no or z_kn, whichever is a lower bound in the variant.
func (l Layout) floorName() string {
	if l.Variant == parsing.KN {
		return "z_kn"
	}
	return "z_no"
}

func floorOf(r *lzend.Result) int {
	if r.Variant == parsing.KN {
		return r.ZKN
	}
	return r.ZNo
}

// noun is what messages call a row.
func (k Kind) noun() string {
	if k == OfLine {
		return "line"
	}
	return "row"
}

const shownText = 100

type writer struct {
	*bufio.Writer
	Layout
	csv  *csv.Writer
	json *json.Encoder
	rows int // of LaTeX, so far
}

// newWriter writes the header. Flush reports a failure.
func newWriter(output io.Writer, layout Layout) *writer {
	w := &writer{Writer: bufio.NewWriterSize(output, 1<<16), Layout: layout}
	w.csv = csv.NewWriter(w.Writer) // which shares a buffer this large
	w.json = json.NewEncoder(w.Writer)
	switch w.Format {
	case Table:
		_ = w.tableRow([...]string{w.Kind.noun(), "length", "z", w.floorName(), "z_end", "z_e", "variant"}, "status",
			w.labels(heading))
	case CSV:
		_ = w.writeCSV([]string{
			"line", "text", "length", "z", "z_no", "z_end", "z_e", "status", "lower_bound", "size", "verdict", "error",
		}, heading, "variant", "z_kn")
	case LaTeX:
		w.beginTabular()
	case JSONLines:
	}
	return w
}

// finish also follows an interruption, so that what was written can be used.
func (w *writer) finish() error {
	if w.Format == LaTeX {
		w.endTabular()
	}
	return w.Flush()
}

func (w *writer) write(next *row) error {
	if next.err != nil && len(next.Line) > parsing.MaxBytes {
		next.Line = next.Line[:shownText]
	}
	switch w.Format {
	case CSV:
		return w.csvRow(next)
	case JSONLines:
		return w.json.Encode(w.jsonRow(next))
	case LaTeX:
		return w.latexRow(next)
	case Table:
	}
	f := figuresOf(next, "..")
	cells := [...]string{strconv.Itoa(next.number), f.length, f.z, f.floor, f.optimum, f.greedy, string(w.Variant)}
	return w.tableRow(cells, f.status, w.labels(next.tags(abridge(next.Line), visible)))
}

// figures are a row's cells for people.
type figures struct{ length, z, floor, optimum, greedy, status string }

// figuresOf returns a row's cells. It puts upTo between the two ends of an interval.
func figuresOf(next *row, upTo string) figures {
	if next.err != nil {
		return figures{"-", "-", "-", "-", "-", "error"}
	}
	r := next.result
	f := figures{
		length: strconv.Itoa(r.Length), z: strconv.Itoa(r.Z), floor: strconv.Itoa(floorOf(r)),
		optimum: strconv.Itoa(r.Size), greedy: strconv.Itoa(r.Greedy), status: string(r.Status),
	}
	if r.Status != lzend.Optimal {
		f.optimum = strconv.Itoa(r.LowerBound) + upTo + f.optimum
	}
	if r.AtMost != nil {
		f.status = string(r.Verdict)
	}
	return f
}

// tags are the cells that only some layouts have.
type tags struct{ text, name, change, ratio string }

var heading = tags{"text", "name", "change", "ratio"}

// tags takes the text to show, and the function that keeps a user's text from being anything else.
func (r *row) tags(text string, protect func(string) string) tags {
	t := tags{text: protect(text), name: protect(r.Name), change: protect(r.change)}
	if r.ratio != nil {
		t.ratio = strconv.FormatFloat(*r.ratio, 'f', 4, 64)
	}
	return t
}

// labels returns the tags that the rows have. A ratio and a change come before a text, and are padded to keep it in
// line.
func (l Layout) labels(t tags) (labels []string) {
	if l.Hunt != "" {
		labels = append(labels, fmt.Sprintf("%-6s", t.ratio))
	}
	if l.HasChange && l.HasText {
		t.change = fmt.Sprintf("%-16s", t.change)
	}
	if l.HasChange {
		labels = append(labels, t.change)
	}
	if l.HasText {
		labels = append(labels, t.text)
	}
	if l.Named {
		labels = append(labels, t.name)
	}
	return labels
}

// tableRow does without fmt, which is slow beside solving a short line.
func (w *writer) tableRow(cells [7]string, status string, labels []string) error {
	const blanks = "             "
	const statusWidth = 9
	line := w.AvailableBuffer()
	for i, width := range [...]int{7, 7, 6, 6, 13, 6, 8} {
		line = append(line, blanks[:max(0, width-len(cells[i]))]...)
		line = append(append(line, cells[i]...), ' ')
	}
	line = append(append(line, ' '), status...)
	if len(labels) > 0 {
		line = append(line, blanks[:1+max(0, statusWidth-len(status))]...)
		line = append(line, strings.Join(labels, "  ")...)
	}
	_, err := w.Write(append(line, '\n'))
	return err
}

// abridge cuts a long text between two characters.
func abridge(data []byte) string {
	if len(data) <= shownText {
		return string(data)
	}
	cut := shownText
	for cut > shownText-utf8.UTFMax && !utf8.RuneStart(data[cut]) {
		cut--
	}
	return string(data[:cut]) + "..."
}

func visible(text string) string { return safe.Visible(text, `\`) }

// writeCSV writes the given columns, and then those of the layout. New columns come last, so that readers by position
// keep working.
func (w *writer) writeCSV(cells []string, t tags, variant, zKN string) error {
	const textColumn = 1
	if !w.HasText {
		cells = slices.Delete(cells, textColumn, textColumn+1)
	}
	if w.Named {
		cells = append(cells, t.name)
	}
	cells = append(cells, variant)
	if w.Variant == parsing.KN {
		cells = append(cells, zKN)
	}
	if w.HasChange {
		cells = append(cells, t.change)
	}
	if w.Hunt != "" {
		cells = append(cells, t.ratio)
	}
	return w.csv.Write(cells)
}

// csvRow leaves z_end empty unless it is proven.
func (w *writer) csvRow(next *row) error {
	number := strconv.Itoa(next.number)
	text := ""
	if w.HasText {
		text = string(next.Line)
	}
	t := next.tags(text, safe.Cell)
	if next.ratio != nil {
		t.ratio = strconv.FormatFloat(*next.ratio, 'f', -1, 64)
	}
	if next.err != nil {
		cells := []string{number, t.text, "", "", "", "", "", "error", "", "", "", safe.Cell(next.err.Error())}
		return w.writeCSV(cells, t, string(w.Variant), "")
	}
	r := next.result
	optimum := ""
	if r.ZEnd != nil {
		optimum = strconv.Itoa(*r.ZEnd)
	}
	return w.writeCSV([]string{
		number, t.text, strconv.Itoa(r.Length), strconv.Itoa(r.Z), strconv.Itoa(r.ZNo), optimum, strconv.Itoa(r.Greedy),
		string(r.Status), strconv.Itoa(r.LowerBound), strconv.Itoa(r.Size), string(r.Verdict), "",
	}, t, string(w.Variant), strconv.Itoa(r.ZKN))
}

type jsonRow struct {
	rowKeys
	Variant parsing.Variant `json:"variant"` // which a row has even without a result
	*lzend.Result
}

type rowKeys struct {
	Line        int      `json:"line"`
	Of          Kind     `json:"of,omitempty"`
	Name        *string  `json:"name,omitempty"`
	NameBytes   []byte   `json:"name_base64,omitempty"` // when JSON cannot hold the name
	Change      string   `json:"change,omitempty"`
	Hunt        string   `json:"hunt,omitempty"`
	Ratio       *float64 `json:"ratio,omitempty"`
	Text        *string  `json:"text,omitempty"`
	Bytes       []byte   `json:"text_base64,omitempty"` // when JSON cannot hold the text
	Certificate string   `json:"certificate,omitempty"`
	Whole       bool     `json:"whole,omitempty"`
	Error       string   `json:"error,omitempty"`
}

func (w *writer) jsonRow(next *row) jsonRow {
	keys := rowKeys{Line: next.number, Of: w.Kind, Change: next.change, Ratio: next.ratio}
	if next.ratio != nil {
		keys.Hunt = w.Hunt
	}
	if w.Named {
		keys.Name = &next.Name
	}
	if !utf8.ValidString(next.Name) {
		keys.NameBytes = []byte(next.Name)
	}
	if w.HasText {
		keys.Text = new(string(next.Line))
	}
	if w.HasText && !utf8.Valid(next.Line) {
		keys.Bytes = next.Line
	}
	if next.err != nil {
		keys.Error = next.err.Error()
		return jsonRow{keys, w.Variant, nil}
	}
	keys.Certificate = next.certificate
	keys.Whole = w.Whole
	return jsonRow{keys, w.Variant, next.result}
}
