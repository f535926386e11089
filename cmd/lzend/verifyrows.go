package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// rowTexts finds the text that each stored row is of.
type rowTexts struct {
	*storedResults
	c     *cli.Context
	lines *batch.Input // nil until a row needs them
	file  io.Closer    // of those lines
	whole func() ([]byte, error)
}

// verifyRows checks all rows, and their certificates unless that folder is "".
func verifyRows(c *cli.Context, stored *storedResults, certificates string) error {
	texts := &rowTexts{storedResults: stored, c: c}
	texts.whole = sync.OnceValues(func() ([]byte, error) {
		data, _, err := readBytes(c, stored.inputs, stored.options, input.All, false)
		return data, err
	})
	audit := batch.Audit{Next: stored.next, TextOf: texts.textOf, Certificates: certificates}
	summary, err := audit.Run(c.Context)
	if texts.file != nil {
		defer texts.file.Close()
		summary += texts.lines.LeftOut(audit.Rows())
	}
	if err != nil {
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
	t.options.symbols = options.symbols // which decide how several inputs are joined
	data, err := t.whole()
	if err != nil {
		return nil, err
	}
	return row.TextIn(data, options.symbols, options.prefix)
}

// textOfFile reads the file that a row names. If other inputs are given, it reads the one in the row's place instead.
func (t *rowTexts) textOfFile(row batch.Stored, options textOptions) (*parsing.Text, error) {
	switch {
	case !t.hasInput && row.Name == "-":
		return nil, errors.New("it is of standard input; give the inputs too")
	case !t.hasInput, slices.Contains(t.inputs, row.Name):
		return readText(t.c, []string{row.Name}, options)
	case len(t.inputs) <= 1:
		return readText(t.c, t.inputs, options)
	case row.Line <= len(t.inputs):
		return readText(t.c, t.inputs[row.Line-1:row.Line], options)
	}
	return nil, fmt.Errorf("its file %s is not among the inputs", row.Name)
}

func (t *rowTexts) textOfLine(row batch.Stored, options textOptions) (*parsing.Text, error) {
	if t.lines == nil {
		file, _, err := openInput(t.c, t.inputs, t.options, true)
		if err != nil {
			return nil, err
		}
		t.file = file
		t.lines = batch.NewInput(file, t.c.Bool("fasta"))
	}
	return t.lines.TextOf(row, options.cutLine)
}

// cutLine is a batch.Cutter.
func (o textOptions) cutLine(line []byte) (text *parsing.Text, isPrefix bool, err error) {
	text, err = o.cut(line)
	return text, err == nil && o.inferred && o.leavesOut(line, text), err
}
