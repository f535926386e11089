package parsing

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/index"
)

// MaxBytes is the size of the largest text.
const MaxBytes = 2_000_000_000

// ErrTooLong is the cause of errors about a text above MaxBytes, or one that does not fit in memory.
var ErrTooLong = index.ErrTooLong

// Symbols other than bytes take about this much memory for each byte of the text.
const bytesPerCutByte = 8

// Symbols says how bytes are cut into the symbols of a text.
type Symbols string

// The ways to cut a text. An empty Symbols is Bytes.
const (
	Bytes  Symbols = "bytes"
	Runes  Symbols = "runes"  // UTF-8 code points
	Tokens Symbols = "tokens" // words between white space
	U16    Symbols = "u16"    // little-endian numbers of 16 bits
	U32    Symbols = "u32"    // of 32
	U64    Symbols = "u64"    // and of 64
)

// NumberBytes is the size of a symbol that is a number, and otherwise 0.
func (s Symbols) NumberBytes() int { return numberBytes[s] }

var numberBytes = map[Symbols]int{U16: 2, U32: 4, U64: 8}

// Text is an immutable sequence of symbols. The zero value is the empty text of bytes.
type Text struct {
	symbols Symbols
	data    []byte // tokens are joined by one space
	derived *derived
	offsets []int32 // where each symbol starts in data, and one past the last; nil for Bytes
}

// derived holds what is worked out on first use. A text of bytes is indexed without its ranks.
type derived struct {
	ranked, hashed sync.Once
	ranks          []int32
	sum            string
}

// NewText cuts data into symbols. It keeps data, which must not change afterwards.
func NewText(data []byte, symbols Symbols) (*Text, error) {
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("%w: the limit is %d bytes; take a prefix", ErrTooLong, MaxBytes)
	}
	symbols = cmp.Or(symbols, Bytes)
	if symbols != Bytes {
		if err := memory.Check(bytesPerCutByte * int64(len(data))); err != nil {
			return nil, fmt.Errorf("%w for this machine: cutting it into %s %w; take a prefix", ErrTooLong, symbols,
				err)
		}
	}
	t := &Text{symbols: symbols, data: data, derived: &derived{}}
	switch symbols {
	case Bytes:
		return t, nil
	case Runes:
		if err := t.cutRunes(); err != nil {
			return nil, err
		}
	case Tokens:
		t.cutTokens()
	case U16, U32, U64:
		if err := t.cutNumbers(); err != nil {
			return nil, err
		}
	default:
		return nil, fmt.Errorf("unknown symbols %q; use bytes, runes, tokens, u16, u32 or u64", symbols)
	}
	return t, nil
}

// NewPrefix is NewText for the first n symbols of data, or all if it has fewer. What follows them
// need not be valid, and does not count towards MaxBytes.
func NewPrefix(data []byte, symbols Symbols, n int) (*Text, error) {
	if cmp.Or(symbols, Bytes) == Bytes || n >= len(data) {
		return NewText(data[:min(max(n, 0), len(data))], symbols)
	}
	if size := numberBytes[symbols]; size > 0 {
		return NewText(data[:min(int64(max(n, 0))*int64(size), int64(len(data)))], symbols)
	}
	rest := data
	for taken := 0; taken < n && len(rest) > 0; taken++ {
		_, size := utf8.DecodeRune(rest)
		if symbols == Tokens {
			rest = bytes.TrimLeftFunc(rest, unicode.IsSpace)
			size = bytes.IndexFunc(rest, unicode.IsSpace)
			if size < 0 {
				size = len(rest)
			}
		}
		rest = rest[size:]
	}
	return NewText(data[:len(data)-len(rest)], symbols)
}

func (t *Text) rankBytes() []int32 {
	var seen [256]int32
	distinct := int32(0)
	ranks := make([]int32, len(t.data))
	for i, b := range t.data {
		if seen[b] == 0 {
			distinct++
			seen[b] = distinct
		}
		ranks[i] = seen[b] - 1
	}
	return ranks
}

func (t *Text) cutRunes() error {
	t.offsets = make([]int32, 0, utf8.RuneCount(t.data)+1)
	for at := 0; at < len(t.data); {
		r, size := utf8.DecodeRune(t.data[at:])
		if r == utf8.RuneError && size == 1 {
			return fmt.Errorf("the text is not valid UTF-8 at byte %d (0x%02x); read it as bytes, or convert it", at,
				t.data[at])
		}
		t.offsets = append(t.offsets, int32(at))
		at += size
	}
	t.offsets = append(t.offsets, int32(len(t.data)))
	return nil
}

func (t *Text) cutNumbers() error {
	size := numberBytes[t.symbols]
	if len(t.data)%size != 0 {
		return fmt.Errorf("the text has %d bytes, which is no multiple of the %d that a symbol of %s takes",
			len(t.data), size, t.symbols)
	}
	t.offsets = make([]int32, len(t.data)/size+1)
	for i := range t.offsets {
		t.offsets[i] = int32(i * size)
	}
	return nil
}

func (t *Text) cutTokens() {
	joined := make([]byte, 0, len(t.data)+1)
	for token := range bytes.FieldsFuncSeq(t.data, unicode.IsSpace) {
		t.offsets = append(t.offsets, int32(len(joined)))
		joined = append(append(joined, token...), ' ')
	}
	t.offsets = append(t.offsets, int32(len(joined)))
	t.data = joined[:max(0, len(joined)-1)]
}

func (t *Text) rankPieces() []int32 {
	seen := map[string]int32{}
	ranks := make([]int32, len(t.offsets)-1)
	for i := range ranks {
		piece := t.Slice(i, i+1)
		rank, known := seen[string(piece)]
		if !known {
			rank = int32(len(seen))
			seen[string(piece)] = rank
		}
		ranks[i] = rank
	}
	return ranks
}

// orEmpty lets the methods of a nil text answer as those of an empty one.
func (t *Text) orEmpty() *Text {
	if t == nil {
		return &Text{}
	}
	return t
}

// Len is the number of symbols.
func (t *Text) Len() int {
	t = t.orEmpty()
	if t.offsets != nil {
		return len(t.offsets) - 1
	}
	return len(t.data)
}

// Symbols says how the text was cut.
func (t *Text) Symbols() Symbols { return cmp.Or(t.orEmpty().symbols, Bytes) }

// Ranks numbers the symbols from 0 in order of first occurrence. Do not change the result.
func (t *Text) Ranks() []int32 {
	if t.orEmpty().derived == nil {
		return nil
	}
	t.derived.ranked.Do(func() {
		if t.offsets == nil {
			t.derived.ranks = t.rankBytes()
		} else {
			t.derived.ranks = t.rankPieces()
		}
	})
	return t.derived.ranks
}

// Slice returns the symbols from start up to end, tokens with one space between them. It leaves
// out what lies outside the text. Do not change the result.
func (t *Text) Slice(start, end int) []byte {
	start = max(start, 0)
	end = min(end, t.Len())
	switch {
	case start >= end:
		return nil
	case t.symbols == Bytes:
		return t.data[start:end]
	case t.symbols == Tokens:
		return t.data[t.offsets[start] : t.offsets[end]-1]
	}
	return t.data[t.offsets[start]:t.offsets[end]]
}

// SHA256 is the hexadecimal digest of Slice(0, Len()).
func (t *Text) SHA256() string {
	known := cmp.Or(t.orEmpty().derived, &derived{})
	known.hashed.Do(func() {
		sum := sha256.Sum256(t.orEmpty().data)
		known.sum = hex.EncodeToString(sum[:])
	})
	return known.sum
}
