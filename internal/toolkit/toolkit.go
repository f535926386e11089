// Package toolkit reads and writes the files of lz-end-toolkit, which hold a parsing of bytes in the
// variant kn. docs/formats.md describes them.
package toolkit

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sort"

	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/parsing"
)

const (
	headerBytes = 8
	symbolBits  = 8
	// The toolkit's programs are built for numbers of 5 bytes unless told otherwise.
	narrowest, usualWidth, widest = 4, 5, 8
)

// Write takes a parsing that has been verified.
func Write(w io.Writer, text *parsing.Text, phrases parsing.Parsing) error {
	out, data := bufio.NewWriter(w), text.Slice(0, text.Len())
	header := [headerBytes]byte{symbolBits - 1, 8*usualWidth - 1}
	_, _ = out.Write(header[:]) // Flush reports a failure
	for i, phrase := range phrases {
		link := 0
		if phrase.Length > 1 {
			sourceEnd := phrase.Source + phrase.Length - 1
			link = sort.Search(i, func(k int) bool { return phrases[k+1].Start >= sourceEnd })
		}
		record := append(out.AvailableBuffer(), data[phrase.Start+phrase.Length-1])
		_, _ = out.Write(appendNumber(appendNumber(record, link), phrase.Length))
	}
	return out.Flush()
}

func appendNumber(record []byte, number int) []byte {
	return binary.LittleEndian.AppendUint64(record, uint64(number))[:len(record)+usualWidth]
}

// Read returns the parsing in a file once it has verified it against the text. It never expands the
// phrases, and stops at the first phrase that cannot be the text's.
func Read(r io.Reader, text *parsing.Text) (parsing.Parsing, error) {
	in := bufio.NewReader(r)
	width, err := readHeader(in)
	if err != nil {
		return nil, err
	}
	file := reader{text: text.Slice(0, text.Len()), phrases: parsing.Parsing{}}
	for record := make([]byte, 1+2*width); ; {
		switch _, err := io.ReadFull(in, record); {
		case errors.Is(err, io.EOF):
			return file.finish(text)
		case errors.Is(err, io.ErrUnexpectedEOF):
			return nil, fmt.Errorf("it is cut off within phrase %d", len(file.phrases)+1)
		case err != nil:
			return nil, err
		}
		if err := file.add(record[0], number(record[1:1+width]), number(record[1+width:])); err != nil {
			return nil, fmt.Errorf("phrase %d %w", len(file.phrases)+1, err)
		}
	}
}

// readHeader returns the bytes of a number.
func readHeader(r io.Reader) (width int, err error) {
	var header [headerBytes]byte
	if _, err := io.ReadFull(r, header[:]); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return 0, fmt.Errorf("it is cut off, or no file of lz-end-toolkit: it is shorter than the header of %d bytes", headerBytes)
	} else if err != nil {
		return 0, err
	}
	ofSymbol, ofNumber := int(header[0])+1, int(header[1])+1
	switch {
	case header[0] == '{':
		return 0, errors.New("it is JSON, not a file of lz-end-toolkit; a result of solve needs no import")
	case number(header[2:]) != 0 || ofSymbol%8 != 0 || ofNumber%8 != 0:
		return 0, errors.New("it is not a file of lz-end-toolkit: its header does not give two sizes and six zeros")
	case ofSymbol != symbolBits:
		return 0, fmt.Errorf("its symbols have %d bits, and only those of %d can be read", ofSymbol, symbolBits)
	case ofNumber < 8*narrowest || ofNumber > 8*widest:
		return 0, fmt.Errorf("its numbers have %d bytes, and only those of %d to %d can be read", ofNumber/8, narrowest, widest)
	}
	return ofNumber / 8, nil
}

func number(bytes []byte) uint64 {
	var padded [8]byte
	copy(padded[:], bytes)
	return binary.LittleEndian.Uint64(padded[:])
}

type reader struct {
	text    []byte
	phrases parsing.Parsing
	covered int
}

// add checks what parsing.Verify cannot: the link and the last symbol are not part of a phrase.
func (r *reader) add(last byte, link, length uint64) error {
	switch {
	case length == 0:
		return errors.New("is empty")
	case length > uint64(len(r.text)-r.covered):
		return fmt.Errorf("runs past the end of the text, which has %s; is the file of another text?", safe.Count(len(r.text), "byte"))
	case length > 1 && link >= uint64(len(r.phrases)):
		return errors.New("copies from a phrase that does not come before it")
	}
	phrase := parsing.Phrase{Start: r.covered, Length: int(length), Source: parsing.NoSource}
	if length > 1 {
		phrase.Source = r.phrases[link].Start + r.phrases[link].Length - (phrase.Length - 1)
		if phrase.Source < 0 {
			return errors.New("copies more than the text has up to its source's end")
		}
	}
	if actual := r.text[r.covered+phrase.Length-1]; actual != last {
		return fmt.Errorf("ends in the byte %#02x, where the text has %#02x; is the file of another text?", last, actual)
	}
	r.phrases, r.covered = append(r.phrases, phrase), r.covered+phrase.Length
	return nil
}

func (r *reader) finish(text *parsing.Text) (parsing.Parsing, error) {
	if r.covered < len(r.text) {
		return nil, fmt.Errorf("its phrases cover %d of the text's %s: it is cut off, or of a prefix (--prefix %[1]d)", r.covered, safe.Count(len(r.text), "byte"))
	}
	if err := parsing.Verify(text, parsing.KN, r.phrases); err != nil {
		return nil, err
	}
	return r.phrases, nil
}
