package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"

	"github.com/urfave/cli/v2"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/results/batch"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// storedResults is the last of the arguments INPUT… RESULT.json. Its first objects have been read.
type storedResults struct {
	io.Closer
	name          string
	inputs        []string
	hasInput      bool
	options       textOptions
	objects       *jsonfile.Objects
	first, second []byte // second is nil if there is only one
}

func openResults(c *cli.Context) (*storedResults, error) {
	options, err := textOptionsOf(c)
	inputs, path, argumentsErr := inputsAndFile(c)
	if err := cmp.Or(argumentsErr, err); err != nil {
		return nil, err
	}
	if len(inputs) > 0 && mentions(inputs[0], rowKey) && !mentions(path, resultKey) { // ROWS.jsonl INPUT…
		path = c.Args().First()
		inputs = c.Args().Tail()
	}
	s := &storedResults{options: options, inputs: inputs, hasInput: needInput(c, inputs) == nil}
	file, name, err := openFile(path)
	if err != nil {
		return nil, err
	}
	s.Closer = file
	s.name = name
	if err := s.readFirst(file); err != nil || !s.hasInput && !batch.IsStored(s.first) {
		_ = file.Close()
		if !s.hasInput && (err == nil || errors.Is(err, jsonfile.ErrNoObject)) {
			return nil, fmt.Errorf("%s alone is not enough, as it does not start with a JSON row of solve; %w",
				name, needInput(c, inputs))
		}
		return nil, s.blame(err)
	}
	return s, nil
}

// These are found near the start of rows, and of any results, even if those are damaged.
var (
	rowKey    = regexp.MustCompile(`"line" *:`)
	resultKey = regexp.MustCompile(`"(line|phrases|sha256)" *:`)
)

// mentions looks at the start of a regular file. It does not read a pipe, which can be read only once.
func mentions(path string, key *regexp.Regexp) bool {
	const lookedAt = 1 << 20
	if mayBlock(path) {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	text, err := textfile.NewReader(file)
	if err != nil {
		return false
	}
	start, _ := io.ReadAll(io.LimitReader(text, lookedAt))
	return key.Match(start)
}

func (s *storedResults) readFirst(file io.Reader) (err error) {
	if s.objects, err = input.Results(file); err != nil {
		return err
	}
	if s.first, err = s.objects.Next(); err != nil {
		return err
	}
	s.second, err = s.objects.Next()
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// next hands out all objects, from the first on.
func (s *storedResults) next() ([]byte, error) {
	object := s.first
	if object == nil {
		return s.objects.Next()
	}
	s.first = s.second
	s.second = nil
	return object, nil
}

func (s *storedResults) blame(err error) error { return fmt.Errorf("result %s: %w", s.name, err) }

// areRows reports whether the file is a table of rows. A single row that was picked from one is not, and is checked
// against a text of its own. But the row of one file cannot be of several.
func (s *storedResults) areRows() bool {
	row, _ := batch.ReadStored(s.first)
	return batch.IsStored(s.first) && (s.second != nil || !s.hasInput || row.Of == batch.OfFile && len(s.inputs) > 1)
}

// read returns a single result, not yet checked, and its text.
func (s *storedResults) read(c *cli.Context) (text *parsing.Text, result *lzend.Result, err error) {
	if s.second != nil {
		return nil, nil, s.blame(errors.New("it holds several results, and one is needed"))
	}
	result, err = lzend.ReadResult(bytes.NewReader(s.first))
	var line batch.Stored
	if err == nil && batch.IsStored(s.first) {
		line, err = batch.ReadStored(s.first)
	}
	if err == nil {
		s.options, err = s.options.forResult(c, result)
	}
	if err != nil {
		return nil, nil, s.blame(err)
	}
	s.options.whole = line.Whole
	switch {
	case !s.hasInput && line.HasText:
		text, err = parsing.NewText(line.Text, s.options.symbols)
	case !s.hasInput:
		err = needInput(c, s.inputs)
	case line.Line > 0 && line.Of == batch.OfLine:
		text, err = s.readTextOfLine(c, line)
	case line.Of == batch.OfChange:
		text, err = s.readChangedText(c, line)
	default:
		text, err = readText(c, s.inputs, s.options)
	}
	return text, result, err
}

// audit checks a single result.
func (s *storedResults) audit(c *cli.Context) (text *parsing.Text, result *lzend.Result, confirmed int, err error) {
	if text, result, err = s.read(c); err != nil {
		return nil, nil, 0, err
	}
	if confirmed, err = result.Audit(c.Context, text); err != nil {
		return nil, nil, 0, s.blame(err)
	}
	return text, result, confirmed, nil
}

// readTextOfLine returns the text of a row. The input may be that text, or all the lines.
func (s *storedResults) readTextOfLine(c *cli.Context, line batch.Stored) (*parsing.Text, error) {
	data, _, err := readBytes(c, s.inputs, s.options, parsing.MaxBytes+1, true)
	if err != nil {
		return nil, err
	}
	if text, err := s.options.cut(data); err == nil && line.IsOf(text) {
		return text, nil
	}
	text, err := batch.NewInput(bytes.NewReader(data), c.Bool("fasta")).TextOf(line, s.options.cutLine)
	if err != nil {
		return nil, s.blame(fmt.Errorf("line %d: %w", line.Line, err))
	}
	return text, nil
}

func (s *storedResults) readChangedText(c *cli.Context, row batch.Stored) (*parsing.Text, error) {
	data, _, err := readBytes(c, s.inputs, s.options, input.BytesFor(row.Result.Length+1, s.options.symbols), false)
	if err != nil {
		return nil, err
	}
	return row.TextIn(data, s.options.symbols, s.options.prefix)
}
