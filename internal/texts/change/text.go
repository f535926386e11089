package change

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/lzend/lzend/internal/base/alphabet"
	"github.com/lzend/lzend/parsing"
)

// This file changes texts of any symbols. Here an edit's symbol is its bytes in the text.

// Neighbours yields the changes of some kinds. What they put in is one of the text's symbols, or one new one.
func Neighbours(text *parsing.Text, kinds []Kind) iter.Seq[Edit[string]] {
	return func(yield func(Edit[string]) bool) {
		var symbols []string // by rank
		for i, rank := range text.Ranks() {
			if int(rank) == len(symbols) {
				symbols = append(symbols, string(text.Slice(i, i+1)))
			}
		}
		if fresh, found := newSymbol(text.Symbols(), symbols); found {
			symbols = append(symbols, fresh)
		}
		ranks := make([]int32, len(symbols))
		for rank := range ranks {
			ranks[rank] = int32(rank)
		}
		for _, kind := range kinds {
			for edit := range Edits(kind, text.Ranks(), ranks) {
				if !yield(Edit[string]{kind, edit.Position, strings.Repeat(symbols[edit.Symbol], kind.Adds())}) {
					return
				}
			}
		}
	}
}

// newSymbol returns a letter if it can. There is no new symbol if a text has all bytes, or all numbers.
func newSymbol(cut parsing.Symbols, known []string) (symbol string, found bool) {
	taken := map[string]bool{}
	for _, symbol := range known {
		taken[symbol] = true
	}
	for i := range len(known) + 1 + len(alphabet.Letters) {
		switch beyond := i - len(alphabet.Letters); {
		case cut.NumberBytes() > 0:
			symbol = numberSymbol(uint64(i), cut)
		case beyond < 0:
			symbol = alphabet.Letters[i : i+1]
		case cut == parsing.Bytes:
			symbol = string([]byte{byte(beyond)})
		case cut == parsing.Runes:
			symbol = string(rune('!' + beyond))
		default:
			symbol = strconv.Itoa(beyond)
		}
		if !taken[symbol] {
			return symbol, true
		}
	}
	return "", false
}

func numberSymbol(number uint64, cut parsing.Symbols) string {
	return string(binary.LittleEndian.AppendUint64(nil, number)[:cut.NumberBytes()])
}

// Apply returns the changed text.
func Apply(edit Edit[string], text *parsing.Text) (*parsing.Text, error) {
	if edit.Position+edit.Kind.Removes() > text.Len() {
		return nil, fmt.Errorf("a text of %d symbols has no position %d", text.Len(), edit.Position)
	}
	var between []byte
	if text.Symbols() == parsing.Tokens {
		between = []byte(" ")
	}
	if edit.Kind != Reverse {
		rest := text.Slice(edit.Position+edit.Kind.Removes(), text.Len())
		parts := [][]byte{text.Slice(0, edit.Position), []byte(edit.Symbol), rest}
		return parsing.NewText(bytes.Join(parts, between), text.Symbols())
	}
	reversed := make([]byte, 0, len(text.Slice(0, text.Len()))+len(between))
	for end := text.Len(); end > 0; end-- {
		reversed = append(append(reversed, text.Slice(end-1, end)...), between...)
	}
	return parsing.NewText(reversed, text.Symbols())
}

// Describe returns words such as "substitute 17 b". A symbol has Go's escapes, and \x20 for a space.
func Describe(edit Edit[string], cut parsing.Symbols) string {
	words := []string{string(edit.Kind), strconv.Itoa(edit.Position), ""}
	if cut.NumberBytes() > 0 {
		var number [8]byte
		copy(number[:], edit.Symbol)
		words[2] = strconv.FormatUint(binary.LittleEndian.Uint64(number[:]), 10)
	} else {
		quoted := strconv.Quote(edit.Symbol)
		words[2] = strings.ReplaceAll(quoted[1:len(quoted)-1], " ", `\x20`)
	}
	return strings.Join(words[:edit.Kind.words()], " ")
}

// words is how many a description has.
func (k Kind) words() int {
	if k == Reverse {
		return 1
	}
	return 2 + k.Adds()
}

// Parse undoes Describe.
func Parse(description string, cut parsing.Symbols) (Edit[string], error) {
	words := append(strings.Split(description, " "), "0", "0")
	edit := Edit[string]{Kind: Kind(words[0])}
	position, _ := strconv.ParseUint(words[1], 10, 31)
	edit.Position = int(position)
	if edit.Kind.Adds() > 0 {
		edit.Symbol, _ = strconv.Unquote(`"` + words[2] + `"`)
		if number, _ := strconv.ParseUint(words[2], 10, 64); cut.NumberBytes() > 0 {
			edit.Symbol = numberSymbol(number, cut)
		}
	}
	symbol, err := parsing.NewText([]byte(edit.Symbol), cut)
	if err != nil || symbol.Len() != edit.Kind.Adds() || !slices.Contains(Kinds, edit.Kind) ||
		Describe(edit, cut) != description {
		return edit, fmt.Errorf(`%q is no change such as "substitute 17 b", "insert 0 a", "delete 3" or "reverse"`,
			description)
	}
	return edit, nil
}

// Ends returns where the phrases of a parsing end in the changed text, but for the last. Some of those phrases may be
// illegal there.
func Ends(edit Edit[string], phrases parsing.Parsing) (ends []int32) {
	if len(phrases) == 0 {
		return nil
	}
	last := phrases[len(phrases)-1]
	length := last.Start + last.Length + edit.Kind.Adds() - edit.Kind.Removes()
	for _, phrase := range phrases {
		switch {
		case edit.Kind == Reverse:
			ends = append(ends, int32(length-phrase.Start))
		case phrase.Start > edit.Position:
			ends = append(ends, int32(phrase.Start+edit.Kind.Adds()-edit.Kind.Removes()))
		default:
			ends = append(ends, int32(phrase.Start))
		}
	}
	slices.Sort(ends)
	return slices.DeleteFunc(slices.Compact(ends), func(end int32) bool { return end <= 0 || int(end) >= length })
}
