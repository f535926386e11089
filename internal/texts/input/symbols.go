package input

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"github.com/lzend/lzend/parsing"
)

// NumberBytes is the size of a symbol that is a number, and otherwise 0.
func NumberBytes(symbols parsing.Symbols) int {
	return map[parsing.Symbols]int{parsing.U16: 2, parsing.U32: 4}[symbols]
}

// Spell is a text's Slice for people: numbers are decimal, with one space between them.
func Spell(text *parsing.Text, start, end int) (spelt []byte) {
	size := NumberBytes(text.Symbols())
	if size == 0 {
		return text.Slice(start, end)
	}
	for symbol := range slices.Chunk(text.Slice(start, end), size) {
		var number [4]byte
		copy(number[:], symbol)
		spelt = fmt.Appendf(spelt, " %d", binary.LittleEndian.Uint32(number[:]))
	}
	return bytes.TrimPrefix(spelt, []byte(" "))
}

// looksListed matches the start of a printed list, of comma-separated values, and of a JSON array.
var looksListed = sync.OnceValue(func() *regexp.Regexp {
	const item = `(?:-?[\d.]+|"[^"]*"|'[^']*')`
	return regexp.MustCompile(`^(?:\w*[\[({]+ ?` + item + `[,\]) ]|(?:` + item + `[,;] ?){2}|(?:[^ ,;]+[,;]){2})`)
})

// Remark points out, in words that read on from the input's name, tokens that were probably not meant. It is empty if
// there are none.
func Remark(text *parsing.Text) string {
	const looked = 256
	start := text.Slice(0, looked)
	if text.Symbols() != parsing.Tokens || !looksListed().Match(start[:min(len(start), looked)]) {
		return ""
	}
	return "looks like a list, but only white space separates tokens: commas and brackets count as part of them, " +
		"so replace those by blanks"
}
