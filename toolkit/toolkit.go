// Package toolkit writes and reads compressed files in the format of lz-end-toolkit, which hold a parsing of bytes in
// the variant [parsing.KN]. A smaller parsing makes a smaller file for the same decoder.
//
// [Write] saves a parsing. [Load] returns a [Reader], which reads any part of the text without unpacking the rest.
// [Read] returns the parsing itself, given the text. docs/formats.md describes the format.
package toolkit

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

const (
	headerBytes = 8
	symbolBits  = 8
)

// These are the widths of a number, in bytes. The toolkit writes the usual one unless told otherwise.
const (
	Narrowest  = 4
	UsualWidth = 5
	Widest     = 8
)

// FileSize is the bytes of a file with so many phrases, whose numbers have some width.
func FileSize(phrases, width int) int64 { return headerBytes + int64(phrases)*int64(1+2*width) }

// Write verifies a parsing, and writes it with numbers of a width from [Narrowest] to [Widest]. The narrowest are
// enough for every text. The format has no checksum; to get one, pass the file through xz, gzip or zstd.
func Write(w io.Writer, text *parsing.Text, phrases parsing.Parsing, width int) error {
	if width < Narrowest || width > Widest {
		return fmt.Errorf("the width is %d, but must be from %d to %d", width, Narrowest, Widest)
	}
	reader, err := NewReader(text, phrases)
	if err := cmp.Or(argument.Need("writer", w), err); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	header := [headerBytes]byte{symbolBits - 1, byte(8*width - 1)}
	_, _ = out.Write(header[:]) // Flush reports a failure
	for _, p := range reader.phrases {
		record := appendNumber(append(out.AvailableBuffer(), p.last), int(p.link), width)
		_, _ = out.Write(appendNumber(record, int(p.copied+1), width))
	}
	return out.Flush()
}

func checkText(text *parsing.Text) error {
	if text.Symbols() != parsing.Bytes {
		return fmt.Errorf("the text is of %s, and a file of lz-end-toolkit holds only bytes", text.Symbols())
	}
	return argument.Need("text", text)
}

func appendNumber(record []byte, number, width int) []byte {
	return binary.LittleEndian.AppendUint64(record, uint64(number))[:len(record)+width]
}

// Read returns the parsing in a file once it has verified it against the text. It never expands the
// phrases, and stops at the first phrase that cannot be the text's. The file may be packed, as for [Load].
func Read(r io.Reader, text *parsing.Text) (parsing.Parsing, error) {
	if err := checkText(text); err != nil {
		return nil, err
	}
	file := importer{text: text.Slice(0, text.Len()), phrases: parsing.Parsing{}}
	if err := readPhrases(r, file.add); err != nil {
		return nil, err
	}
	return file.finish(text)
}

// readPhrases passes each phrase to add, and refuses one that is empty or does not copy from an earlier one. An error
// of add is worded to follow "phrase".
func readPhrases(r io.Reader, add func(last byte, link, length uint64) error) error {
	if err := argument.Need("reader", r); err != nil {
		return err
	}
	in, err := textfile.Unpack(r)
	if err != nil {
		return err
	}
	width, err := readHeader(in)
	if err != nil {
		return err
	}
	record := make([]byte, 1+2*width)
	for done := uint64(0); ; done++ {
		switch _, err := io.ReadFull(in, record); {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			return fmt.Errorf("it is cut off within phrase %d", done+1)
		case err != nil:
			return err
		}
		switch link, length := number(record[1:1+width]), number(record[1+width:]); {
		case length == 0:
			err = errors.New("is empty")
		case length > 1 && link >= done:
			err = errors.New("copies from a phrase that does not come before it")
		default:
			err = add(record[0], link, length)
		}
		if err != nil {
			return fmt.Errorf("phrase %d %w", done+1, err)
		}
	}
}

var errCopiesTooMuch = errors.New("copies more than the text has up to its source's end")

// readHeader returns the bytes of a number.
func readHeader(r io.Reader) (width int, err error) {
	var header [headerBytes]byte
	if _, err := io.ReadFull(r, header[:]); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return 0, fmt.Errorf("it is cut off, or no file of lz-end-toolkit: it is shorter than the header of %d bytes",
			headerBytes)
	} else if err != nil {
		return 0, err
	}
	ofSymbol := int(header[0]) + 1
	ofNumber := int(header[1]) + 1
	switch {
	case header[0] == '{':
		return 0, errors.New("it is JSON, not a file of lz-end-toolkit; a result of solve needs no import")
	case number(header[2:]) != 0 || ofSymbol%8 != 0 || ofNumber%8 != 0:
		return 0, errors.New("it is not a file of lz-end-toolkit: its header does not give two sizes and six zeros")
	case ofSymbol != symbolBits:
		return 0, fmt.Errorf("its symbols have %d bits, and only those of %d can be read", ofSymbol, symbolBits)
	case ofNumber < 8*Narrowest || ofNumber > 8*Widest:
		return 0, fmt.Errorf("its numbers have %d bytes, and only those of %d to %d can be read", ofNumber/8, Narrowest,
			Widest)
	}
	return ofNumber / 8, nil
}

func number(bytes []byte) uint64 {
	var padded [8]byte
	copy(padded[:], bytes)
	return binary.LittleEndian.Uint64(padded[:])
}

type importer struct {
	text    []byte
	phrases parsing.Parsing
	covered int
}

// add checks what parsing.Verify cannot: the link and the last symbol are not part of a phrase.
func (r *importer) add(last byte, link, length uint64) error {
	if length > uint64(len(r.text)-r.covered) {
		return fmt.Errorf("runs past the end of the text, which has %s; is the file of another text?",
			safe.Count(len(r.text), "byte"))
	}
	phrase := parsing.Phrase{Start: r.covered, Length: int(length), Source: parsing.NoSource}
	if length > 1 {
		phrase.Source = r.phrases[link].Start + r.phrases[link].Length - (phrase.Length - 1)
		if phrase.Source < 0 {
			return errCopiesTooMuch
		}
	}
	if actual := r.text[r.covered+phrase.Length-1]; actual != last {
		return fmt.Errorf("ends in the byte %#02x, where the text has %#02x; is the file of another text?", last,
			actual)
	}
	r.phrases = append(r.phrases, phrase)
	r.covered += phrase.Length
	return nil
}

func (r *importer) finish(text *parsing.Text) (parsing.Parsing, error) {
	if r.covered < len(r.text) {
		return nil, fmt.Errorf("its phrases cover %d of the text's %s: it is cut off, or of a prefix (--prefix %[1]d)",
			r.covered, safe.Count(len(r.text), "byte"))
	}
	if err := parsing.Verify(text, parsing.KN, r.phrases); err != nil {
		return nil, err
	}
	return r.phrases, nil
}
