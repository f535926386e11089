// Package input turns what users have into a text, for the command and the library.
//
//	collection.go  several files as one
//	input.go       reading no more than is wanted, so that a prefix can be taken of input of any size
//	symbols.go     showing symbols
//	remarks.go     pointing out what was probably not meant as text
//	results.go     opening a file of results
package input

import (
	"io"
	"unicode/utf8"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

// All is how many bytes must be read to tell that a text is too long.
const All = parsing.MaxBytes + 1

// BytesFor returns how many bytes are enough for a number of symbols.
func BytesFor(prefix int, symbols parsing.Symbols) int {
	switch symbols {
	case parsing.Runes:
		return int(min(All, int64(min(prefix, All))*utf8.UTFMax))
	case parsing.U16, parsing.U32, parsing.U64:
		return int(min(All+7, int64(min(prefix, All))*int64(symbols.NumberBytes())))
	case parsing.Tokens:
		return All
	case parsing.Bytes:
	}
	return min(prefix, All)
}

// Read stops at a limit, and fails if the memory runs short before. Expected is the size, or 0 if that is not known.
func Read(r io.Reader, limit int, expected int64) ([]byte, error) {
	limited := &textfile.Limited{Reader: io.LimitReader(r, int64(limit)), Limit: int64(limit), Cost: 2}
	return textfile.Gather(limited, min(expected, int64(limit)))
}
