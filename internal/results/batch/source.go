package batch

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// Kind is one of the ways to name many texts, as the key "of" of a JSON row spells it.
type Kind string

// The kinds.
const (
	OfLine   Kind = ""
	OfFile   Kind = "file"
	OfPrefix Kind = "prefix"
	OfChange Kind = "change"
)

// Item is a text that is yet to be loaded.
type Item struct {
	Name   string // of a file or a sequence
	length int    // of a prefix
	edit   change.Edit[string]
	change string // It describes the edit, if there is one.
	bytes  int64  // It is expected to have so many.
	Line   []byte // nil unless it is one
	Load   func() (*parsing.Text, error)
}

// Source yields the items in their order. An error ends it.
type Source iter.Seq2[Item, error]

// Part is every Of-th text, from the one with the given number on. The zero value is all.
type Part struct{ Number, Of int }

func (p Part) has(number int) bool { return p.Of == 0 || (number-1)%p.Of == p.Number-1 }

func bytesOf(text *parsing.Text) int64 { return int64(len(text.Slice(0, text.Len()))) }

// LongestLine allows for the longest text and its name.
const LongestLine = parsing.MaxBytes + 1<<12

// SplitName divides a line of textfile's named sequences into its two parts.
func SplitName(line []byte) (name string, sequence []byte) {
	header, sequence, _ := bytes.Cut(line, []byte(" "))
	return string(bytes.TrimPrefix(header, []byte(">"))), sequence
}

// Lines yields each line as it comes. If named is set, each starts with its name.
func Lines(r io.Reader, named bool, cut input.Cut, note func(string)) Source {
	return func(yield func(Item, error) bool) {
		text, hadMark := textfile.Unmark(r)
		if hadMark {
			note("note: the input starts with a byte order mark; its lines are taken as UTF-8 without it")
		}
		remarked := false
		for number := 1; ; number++ {
			line, err := textfile.ReadLine(text, LongestLine)
			if err != nil {
				if !errors.Is(err, io.EOF) {
					yield(Item{}, fmt.Errorf("line %d: %w", number, err))
				}
				return
			}
			item := Item{Line: line}
			if named {
				item.Name, item.Line = SplitName(line)
			}
			if !remarked && isOdd(item.Line) {
				remarked = true
				note(fmt.Sprintf("note: line %d is empty, has white space at an end, or holds a lone CR; "+
					"every line counts as it is", number))
			}
			item.bytes = int64(len(item.Line))
			item.Load = func() (*parsing.Text, error) {
				text, _, err := cut.Text(item.Line)
				return text, err
			}
			if !yield(item, nil) {
				return
			}
		}
	}
}

func isOdd(line []byte) bool {
	return len(line) == 0 || len(bytes.TrimSpace(line)) < len(line) || bytes.IndexByte(line, '\r') >= 0
}

// Files yields files, and loads each only when its turn comes. At most so many bytes of each are wanted.
func Files(names []string, wanted int, load func(name string) (*parsing.Text, error)) Source {
	return func(yield func(Item, error) bool) {
		for _, name := range names {
			item := Item{Name: name, Load: func() (*parsing.Text, error) { return load(name) }}
			if info, err := os.Stat(name); err == nil {
				item.bytes = min(info.Size(), int64(wanted))
			}
			if !yield(item, nil) {
				return
			}
		}
	}
}

// Prefixes yields the prefixes of the given lengths, none of which may exceed the text's.
func Prefixes(text *parsing.Text, lengths iter.Seq[int]) Source {
	return func(yield func(Item, error) bool) {
		for length := range lengths {
			load := func() (*parsing.Text, error) { return parsing.NewText(text.Slice(0, length), text.Symbols()) }
			if !yield(Item{Load: load, length: length, bytes: int64(length)}, nil) {
				return
			}
		}
	}
}

// Changes yields a text, and then each that one change of some kinds makes of it.
func Changes(text *parsing.Text, kinds []change.Kind) Source {
	return func(yield func(Item, error) bool) {
		if !yield(Item{Load: func() (*parsing.Text, error) { return text, nil }}, nil) {
			return
		}
		for edit := range change.Neighbours(text, kinds) {
			load := func() (*parsing.Text, error) { return change.Apply(edit, text) }
			item := Item{Load: load, edit: edit, change: change.Describe(edit, text.Symbols()), bytes: bytesOf(text)}
			if !yield(item, nil) {
				return
			}
		}
	}
}
