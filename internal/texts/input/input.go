// Package input turns what users have into a text, for the command and the library.
//
//	input.go       reading no more than is wanted, so that a prefix can be taken of input of any size
//	collection.go  several files as one
//	symbols.go     showing symbols
//	remarks.go     pointing out what was probably not meant as text
//	typed.go       reading a parsing that was typed
//	results.go     opening a file of results
package input

import (
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

// All is how many bytes must be read to tell that a text is too long.
const All = parsing.MaxBytes + 1

// Cut says how bytes become a text.
type Cut struct {
	Symbols parsing.Symbols
	Prefix  int
	// TellsMore asks whether there are further symbols after the prefix.
	TellsMore bool
}

// Bytes returns how many are enough.
func (c Cut) Bytes() int {
	symbols := int64(min(c.Prefix, All))
	if c.TellsMore {
		symbols++
	}
	switch c.Symbols {
	case parsing.Runes:
		symbols *= utf8.UTFMax
	case parsing.U16, parsing.U32, parsing.U64:
		return int(min(All+7, symbols*int64(c.Symbols.NumberBytes())))
	case parsing.Tokens:
		return All
	case parsing.Bytes:
	}
	return int(min(symbols, All))
}

// Text reports more symbols only if it was asked to.
func (c Cut) Text(data []byte) (text *parsing.Text, hasMore bool, err error) {
	text, err = parsing.NewPrefix(data, c.Symbols, c.Prefix)
	if err != nil || !c.TellsMore || len(data) == len(text.Slice(0, text.Len())) {
		return text, false, err
	}
	return text, c.isShortOf(data), nil
}

// isShortOf reports whether something follows the prefix, even if that cannot be read as a symbol.
func (c Cut) isShortOf(data []byte) bool {
	longer, err := parsing.NewPrefix(data, c.Symbols, min(c.Prefix, parsing.MaxBytes)+1)
	return err != nil || longer.Len() > c.Prefix
}

// Input is the files of a collection.
type Input struct {
	Collection
	Files []File
}

// Name is what messages call it.
func (in Input) Name() string {
	if len(in.Files) == 1 {
		return in.Files[0].Name
	}
	return safe.Count(len(in.Files), "input")
}

// Bytes reads up to a limit.
func (in Input) Bytes(limit int) ([]byte, error) {
	file := in.Open()
	defer file.Close()
	expected := int64(0)
	for _, f := range in.Files {
		expected += f.Size + int64(len(in.Separator))
	}
	data, err := Read(file, limit, expected)
	if err != nil {
		return nil, Blame(in.Name(), err)
	}
	return data, nil
}

// Text reads as much as a cut needs, which must be of the collection's symbols.
func (in Input) Text(cut Cut) (text *parsing.Text, hasMore bool, err error) {
	data, err := in.Bytes(cut.Bytes())
	if err != nil {
		return nil, false, err
	}
	if text, hasMore, err = cut.Text(data); err != nil {
		return nil, false, fmt.Errorf("%s: %w", in.Name(), err)
	}
	return text, hasMore, nil
}

// Read stops at a limit, and fails if the memory runs short before. Expected is the size, or 0 if that is not known.
func Read(r io.Reader, limit int, expected int64) ([]byte, error) {
	limited := &textfile.Limited{Reader: io.LimitReader(r, int64(limit)), Limit: int64(limit), Cost: 2}
	return textfile.Gather(limited, min(expected, int64(limit)))
}
