package batch

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// This file finds the text that a stored row is of.

// Inputs is what was given beside the rows.
type Inputs struct {
	Paths   []string
	IsGiven bool // There is an input: those paths, or else one without a name.
	// IsRepeatable tells that the input can be read again from its start.
	IsRepeatable bool
	Prefix       int // It is that of the user, for a text that a row holds whole.

	// CutFor says how the text of a result was cut.
	CutFor func(*lzend.Result) (input.Cut, error)
	// Whole returns the input in some symbols, or as lines. A sequence of FASTA is then a line that starts with its
	// name.
	Whole func(symbols parsing.Symbols, lines bool) (input.Input, error)
	// ReadFile reads the text of a row that is of some files.
	ReadFile func(paths []string, row Stored) (*parsing.Text, error)
	// NeedsRow reports whether a table of files is incomplete without a row of this path.
	NeedsRow func(path string) bool
}

// TextOfOne returns the text of a row that was picked from a table. The input may be that text, or that of the table.
func (in Inputs) TextOfOne(row Stored) (*parsing.Text, error) {
	cut, err := in.CutFor(row.Result)
	switch {
	case err != nil:
		return nil, err
	case !in.IsGiven && row.HasText:
		return parsing.NewText(row.Text, cut.Symbols)
	case row.Of == OfChange:
		m := &matcher{Inputs: in}
		defer m.close()
		return m.textOf(row)
	case row.Line == 0 || row.Of != OfLine:
		return in.ReadFile(in.Paths, row)
	}
	lines, err := in.Whole(cut.Symbols, true)
	if err != nil {
		return nil, err
	}
	data, err := lines.Bytes(input.All)
	if err != nil {
		return nil, err
	}
	if text, _, err := cut.Text(data); err == nil && row.IsOf(text) {
		return text, nil
	}
	text, err := newLineReader(bytes.NewReader(data), lines.Named).textOf(row, cut)
	return text, row.blame(err)
}

// matcher finds the texts of a table's rows, one after another.
type matcher struct {
	Inputs
	lines *lineReader // It is nil until a row needs them.
	file  io.Closer   // of those lines
	start []byte      // of the input, as far as a prefix has needed it
	rest  io.ReadCloser

	given   map[string]bool // the paths
	withRow map[string]bool // It is nil unless there is a row of a file.
}

func newMatcher(in Inputs) *matcher {
	m := &matcher{Inputs: in, given: map[string]bool{}}
	for _, path := range in.Paths {
		m.given[path] = true
	}
	return m
}

func (m *matcher) close() {
	for _, opened := range []io.Closer{m.file, m.rest} {
		if opened != nil {
			_ = opened.Close() // It was only read.
		}
	}
}

func (m *matcher) textOf(row Stored) (*parsing.Text, error) {
	cut, err := m.CutFor(row.Result)
	switch {
	case err != nil:
		return nil, err
	case row.Of == OfFile:
		return m.textOfFile(row)
	case !m.IsGiven && row.HasText:
		return parsing.NewPrefix(row.Text, cut.Symbols, m.Prefix)
	case !m.IsGiven && row.Of == OfLine:
		return nil, errors.New("it was written with --no-text; give the input too")
	case !m.IsGiven:
		return nil, fmt.Errorf("it is of a %s; give the input too", row.Of)
	case row.Of == OfLine:
		return m.textOfLine(row, cut)
	}
	// A change may have taken a symbol out.
	needed := input.Cut{Symbols: cut.Symbols, Prefix: max(cut.Prefix, row.Result.Length), TellsMore: true}
	if err := m.readUpTo(needed); err != nil {
		return nil, err
	}
	return row.textIn(m.start, cut.Symbols, cut.Prefix)
}

// readUpTo reads more of the input, until there is enough for a cut or it ends.
func (m *matcher) readUpTo(cut input.Cut) (err error) {
	if m.rest == nil {
		whole, err := m.Whole(cut.Symbols, false)
		if err != nil {
			return err
		}
		m.rest = whole.Open()
	}
	if cut.Bytes() > len(m.start) {
		var more []byte
		more, err = input.Read(m.rest, cut.Bytes()-len(m.start), 0)
		m.start = append(m.start, more...)
	}
	return err
}

// fileOf returns the file that a row names. If other inputs are given, it returns the one in the row's place instead,
// or none.
func (m *matcher) fileOf(row Stored) (paths []string) {
	switch {
	case !m.IsGiven, m.given[row.Name]:
		return []string{row.Name}
	case len(m.Paths) <= 1:
		return m.Paths
	case 0 < row.Line && row.Line <= len(m.Paths):
		return m.Paths[row.Line-1 : row.Line]
	}
	return nil
}

// see is told of each row, also of one that has no result.
func (m *matcher) see(row Stored) {
	if row.Of != OfFile {
		return
	}
	if m.withRow == nil {
		m.withRow = map[string]bool{}
	}
	for _, path := range m.fileOf(row) {
		m.withRow[path] = true
	}
}

// checkAllHaveRows keeps a table that was cut off from passing.
func (m *matcher) checkAllHaveRows() error {
	for _, path := range m.Paths {
		if m.withRow != nil && !m.withRow[path] && m.NeedsRow(path) {
			return fmt.Errorf("it has no row of the input %s", path)
		}
	}
	return nil
}

func (m *matcher) textOfFile(row Stored) (*parsing.Text, error) {
	paths := m.fileOf(row)
	switch {
	case !m.IsGiven && row.Name == "-":
		return nil, errors.New("it is of standard input; give the inputs too")
	case len(paths) == 0 && len(m.Paths) > 0:
		return nil, fmt.Errorf("its file %s is not among the inputs", row.Name)
	}
	return m.ReadFile(paths, row)
}

func (m *matcher) textOfLine(row Stored, cut input.Cut) (*parsing.Text, error) {
	isAgain := m.lines != nil && m.lines.isPast(row.Line) && m.IsRepeatable
	if m.lines == nil || isAgain {
		lines, err := m.Whole(cut.Symbols, true)
		if err != nil {
			return nil, err
		}
		file := lines.Open()
		if isAgain {
			m.lines.restart(file)
			_ = m.file.Close()
		} else {
			m.lines = newLineReader(file, lines.Named)
		}
		m.file = file
	}
	return m.lines.textOf(row, cut)
}
