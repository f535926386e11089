package input

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/lzend/lzend/parsing"
)

// This file reads a parsing as people type it, and as solve prints it.

// typedPhrase runs up to a bar that has no backslash before it.
var typedPhrase = regexp.MustCompile(`(?s)(?:\\.?|[^\\|])+`)

// TypedLengths reads numbers between commas or white space.
func TypedLengths(typed string) (lengths []int, err error) {
	isGap := func(r rune) bool { return r == ',' || unicode.IsSpace(r) }
	for word := range strings.FieldsFuncSeq(strings.Trim(typed, "[] \t\r\n"), isGap) {
		length, err := strconv.Atoi(word)
		if err != nil {
			return nil, fmt.Errorf("%q is no length; write the lengths such as 1,1,2", word)
		}
		lengths = append(lengths, length)
	}
	return lengths, nil
}

// TypedPhrases reads phrases between bars, and returns the text that they spell. They may have Go's escapes, and \| for
// a bar. Numbers are decimal.
func TypedPhrases(typed string, symbols parsing.Symbols) (text *parsing.Text, lengths []int, err error) {
	var data []byte
	for i, spelt := range typedPhrase.FindAllString(typed, -1) {
		piece, err := unspell(spelt, symbols)
		if err == nil {
			text, err = parsing.NewText(piece, symbols)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("phrase %d, %s: %w", i+1, spelt, err)
		}
		lengths = append(lengths, text.Len())
		data = append(data, piece...)
	}
	text, err = parsing.NewText(data, symbols)
	return text, lengths, err
}

func unspell(spelt string, symbols parsing.Symbols) (piece []byte, err error) {
	if size := symbols.NumberBytes(); size > 0 {
		for word := range strings.FieldsSeq(spelt) {
			number, err := strconv.ParseUint(word, 10, 8*size)
			if err != nil {
				return nil, fmt.Errorf("%q is no number of %s", word, symbols)
			}
			piece = binary.LittleEndian.AppendUint64(piece, number)[:len(piece)+size]
		}
		return piece, nil
	}
	quoted := strings.NewReplacer(`\\`, `\\`, `\|`, `|`, `\"`, `\"`, `"`, `\"`, "\n", `\n`).Replace(spelt)
	unquoted, err := strconv.Unquote(`"` + quoted + `"`)
	if err != nil {
		return nil, errors.New(`it has an unknown escape; write \\ for a backslash`)
	}
	if symbols == parsing.Tokens {
		unquoted += " "
	}
	return []byte(unquoted), nil
}

// CheckSpelling names the first typed phrase that differs from the text.
func CheckSpelling(text, spelt *parsing.Text, lengths []int) error {
	start := 0
	for i, length := range lengths {
		if end := start + length; !bytes.Equal(text.Slice(start, end), spelt.Slice(start, end)) {
			return fmt.Errorf("phrase %d is %.60q, but from position %d on the text has %.60q", i+1,
				Spell(spelt, start, end), start, Spell(text, start, end))
		}
		start += length
	}
	return nil
}
