package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// rowTexts finds the text that each stored row is of.
type rowTexts struct {
	*storedResults
	c       *cli.Context
	lines   *batch.Input // nil until a row needs them
	file    io.Closer    // of those lines
	start   []byte       // of the input, as far as a prefix has needed it
	rest    io.ReadCloser
	given   map[string]bool // the inputs
	withRow map[string]bool // It is nil unless there is a row of a file.
}

// verifyRows checks all rows, and their certificates unless that folder is "".
func verifyRows(c *cli.Context, stored *storedResults, certificates string) error {
	texts := &rowTexts{storedResults: stored, c: c, given: map[string]bool{}}
	for _, path := range stored.inputs {
		texts.given[path] = true
	}
	audit := batch.Audit{Next: stored.next, TextOf: texts.textOf, Seen: texts.see, Certificates: certificates}
	summary, err := audit.Run(c.Context)
	if texts.rest != nil {
		defer texts.rest.Close()
	}
	if texts.file != nil {
		defer texts.file.Close()
		summary += texts.lines.LeftOut(audit.Rows())
	}
	if err := cmp.Or(err, texts.checkAllHaveRows()); err != nil {
		return stored.blame(err)
	}
	_, err = fmt.Print(summary)
	return err
}

func (t *rowTexts) textOf(row batch.Stored) (*parsing.Text, error) {
	options, err := t.options.forResult(t.c, row.Result)
	switch {
	case err != nil:
		return nil, err
	case row.Of == batch.OfFile:
		return t.textOfFile(row, options)
	case !t.hasInput && row.HasText:
		options.prefix = t.options.prefix // the stored text is the whole text
		return options.cut(row.Text)
	case !t.hasInput && row.Of == batch.OfLine:
		return nil, errors.New("it was written with --no-text; give the input too")
	case !t.hasInput:
		return nil, fmt.Errorf("it is of a %s; give the input too", row.Of)
	case row.Of == batch.OfLine:
		return t.textOfLine(row, options)
	}
	needed := min(input.All, max(options.prefix, row.Result.Length))
	if err := t.readUpTo(options, input.BytesFor(needed+1, options.symbols)); err != nil {
		return nil, err
	}
	return row.TextIn(t.start, options.symbols, options.prefix)
}

// readUpTo reads more of the input, until there are so many bytes or it ends.
func (t *rowTexts) readUpTo(options textOptions, bytes int) (err error) {
	if t.rest == nil {
		if t.rest, _, err = openInput(t.c, t.inputs, options, false); err != nil {
			return err
		}
	}
	if bytes > len(t.start) {
		var more []byte
		more, err = input.Read(t.rest, bytes-len(t.start), 0)
		t.start = append(t.start, more...)
	}
	return err
}

// fileOf returns the file that a row names. If other inputs are given, it returns the one in the row's place instead,
// or none.
func (t *rowTexts) fileOf(row batch.Stored) (paths []string) {
	switch {
	case !t.hasInput, t.given[row.Name]:
		return []string{row.Name}
	case len(t.inputs) <= 1:
		return t.inputs
	case 0 < row.Line && row.Line <= len(t.inputs):
		return t.inputs[row.Line-1 : row.Line]
	}
	return nil
}

func (t *rowTexts) see(row batch.Stored) {
	if row.Of != batch.OfFile {
		return
	}
	if t.withRow == nil {
		t.withRow = map[string]bool{}
	}
	for _, path := range t.fileOf(row) {
		t.withRow[path] = true
	}
}

// checkAllHaveRows keeps a table that was cut off from passing.
func (t *rowTexts) checkAllHaveRows() error {
	for _, path := range t.inputs {
		if t.withRow != nil && !t.withRow[path] && !isSamePlace(path, t.name) && !isNoText(path) {
			return fmt.Errorf("it has no row of the input %s", path)
		}
	}
	return nil
}

func (t *rowTexts) textOfFile(row batch.Stored, options textOptions) (*parsing.Text, error) {
	paths := t.fileOf(row)
	switch {
	case !t.hasInput && row.Name == "-":
		return nil, errors.New("it is of standard input; give the inputs too")
	case len(paths) == 0 && len(t.inputs) > 0:
		return nil, fmt.Errorf("its file %s is not among the inputs", row.Name)
	}
	options.whole = row.Whole
	return readText(t.c, paths, options)
}

func (t *rowTexts) textOfLine(row batch.Stored, options textOptions) (*parsing.Text, error) {
	isAgain := t.lines != nil && t.lines.IsPast(row.Line) && !slices.ContainsFunc(t.inputs, mayBlock)
	if t.lines == nil || isAgain {
		file, _, err := openInput(t.c, t.inputs, t.options, true)
		if err != nil {
			return nil, err
		}
		if isAgain {
			_ = t.file.Close()
			t.lines.Restart(file)
		} else {
			t.lines = batch.NewInput(file, t.c.Bool("fasta"))
		}
		t.file = file
	}
	return t.lines.TextOf(row, options.cutLine)
}

// cutLine is a batch.Cutter.
func (o textOptions) cutLine(line []byte) (text *parsing.Text, isPrefix bool, err error) {
	text, err = o.cut(line)
	return text, err == nil && o.inferred && o.leavesOut(line, text), err
}
