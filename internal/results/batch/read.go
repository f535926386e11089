package batch

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/jsonfile"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

// Stored is a JSON line, read back.
type Stored struct {
	Line        int // the row's number
	Of          Kind
	Name        string
	Certificate string // its folder within that of all rows, or ""
	Change      string
	Hunt        string // what the ratio is of
	Ratio       *float64
	Text        []byte
	HasText     bool
	Whole       bool          // it is of all of its file
	Result      *lzend.Result // nil for a line that failed
}

// blame names the row in an error, if there is one.
func (s Stored) blame(err error) error {
	switch {
	case err == nil:
		return nil
	case s.Of == OfFile:
		return fmt.Errorf("row %d, of %s: %w", s.Line, s.Name, err)
	}
	return fmt.Errorf("%s %d: %w", s.Of.noun(), s.Line, err)
}

// IsOf reports whether the line is about a text.
func (s Stored) IsOf(text *parsing.Text) bool {
	if s.HasText {
		return bytes.Equal(text.Slice(0, text.Len()), s.Text)
	}
	return s.Result.Matches(text) == nil
}

// textIn makes the text of a prefix or a change from the input. Unless it is changed, it has the given length.
func (s Stored) textIn(data []byte, symbols parsing.Symbols, length int) (*parsing.Text, error) {
	if s.Change == "" {
		return parsing.NewPrefix(data, symbols, length)
	}
	edit, err := change.Parse(s.Change, symbols)
	if err != nil {
		return nil, err
	}
	text, err := parsing.NewPrefix(data, symbols, s.Result.Length-edit.Kind.Adds()+edit.Kind.Removes())
	if err != nil {
		return nil, err
	}
	return change.Apply(edit, text)
}

// IsStored reports whether a JSON object is a line's rather than a plain result.
func IsStored(object []byte) bool {
	var keys struct {
		Line json.RawMessage `json:"line"` // ReadStored explains one that is no number
	}
	return bytes.Contains(object, []byte(`"line"`)) && jsonfile.Decode(object, &keys) == nil && keys.Line != nil
}

var resultKey = regexp.MustCompile(`"(z_e|z_end|phrases)"\s*:`)

// ReadStored reads a row, and checks only its form.
func ReadStored(object []byte) (Stored, error) {
	var row rowKeys
	if err := jsonfile.Decode(object, &row); err != nil {
		return Stored{}, err
	}
	stored := Stored{
		Line: row.Line, Of: row.Of, Name: *cmp.Or(row.Name, new("")), Certificate: row.Certificate, Text: row.Bytes,
		HasText: row.Bytes != nil || row.Text != nil, Change: row.Change, Hunt: row.Hunt, Ratio: row.Ratio,
		Whole: row.Whole,
	}
	if row.NameBytes != nil {
		stored.Name = string(row.NameBytes)
	}
	if row.Bytes == nil && row.Text != nil {
		stored.Text = []byte(*row.Text)
	}
	switch {
	case row.Line < 1:
		return stored, errors.New(`it lacks a "line" of at least 1`)
	case !slices.Contains([]Kind{OfLine, OfFile, OfPrefix, OfChange}, row.Of):
		return stored, fmt.Errorf("it is of %q, not of a file, a prefix or a change", row.Of)
	case row.Error != "" && !resultKey.Match(object):
		return stored, nil
	}
	var err error
	stored.Result, err = lzend.ReadResult(bytes.NewReader(object))
	return stored, err
}
