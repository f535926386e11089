package input

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/lzend/lzend/parsing"
)

// Spell is a text's Slice for people: numbers are decimal, with one space between them.
func Spell(text *parsing.Text, start, end int) (spelt []byte) {
	size := text.Symbols().NumberBytes()
	if size == 0 {
		return text.Slice(start, end)
	}
	for symbol := range slices.Chunk(text.Slice(start, end), size) {
		var number [8]byte
		copy(number[:], symbol)
		spelt = fmt.Appendf(spelt, " %d", binary.LittleEndian.Uint64(number[:]))
	}
	return bytes.TrimPrefix(spelt, []byte(" "))
}
