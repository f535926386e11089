package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"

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
	row := batch.Stored{Result: result}
	if err == nil && batch.IsStored(s.first) {
		row, err = batch.ReadStored(s.first)
		row.Result = result
	}
	if err == nil {
		_, err = s.options.forResult(c, result)
	}
	switch {
	case err != nil:
		return nil, nil, s.blame(err)
	case !s.hasInput && !row.HasText:
		return nil, nil, needInput(c, s.inputs)
	}
	text, err = s.inputsOfRows(c).TextOfOne(row)
	return text, result, err
}

func (s *storedResults) inputsOfRows(c *cli.Context) batch.Inputs {
	return batch.Inputs{
		Paths: s.inputs, IsGiven: s.hasInput, IsRepeatable: !slices.ContainsFunc(s.inputs, mayBlock),
		Prefix: s.options.prefix,
		CutFor: func(result *lzend.Result) (input.Cut, error) {
			options, err := s.options.forResult(c, result)
			return options.cut(), err
		},
		Whole: func(symbols parsing.Symbols, lines bool) (input.Input, error) {
			options := s.options
			options.symbols = symbols
			return inputOf(c, s.inputs, options, lines)
		},
		ReadFile: func(paths []string, row batch.Stored) (*parsing.Text, error) {
			options, _ := s.options.forResult(c, row.Result) // CutFor has reported any fault.
			options.whole = row.Whole
			return readText(c, paths, options)
		},
		NeedsRow: func(path string) bool { return !isSamePlace(path, s.name) && !isNoText(path) },
	}
}

// verifyRows checks all rows, and their certificates unless that folder is "".
func verifyRows(c *cli.Context, stored *storedResults, certificates string) error {
	audit := batch.Audit{Next: stored.next, Inputs: stored.inputsOfRows(c), Certificates: certificates}
	summary, err := audit.Run(c.Context)
	if err != nil {
		return stored.blame(err)
	}
	_, err = fmt.Print(summary)
	return err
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
