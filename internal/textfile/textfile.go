// Package textfile reads text as people's tools save it: compressed, with a byte order mark, or
// in UTF-16. Readers get UTF-8.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding/unicode"
)

const bufferSize = 1 << 16

var (
	gzipMagic = []byte{0x1f, 0x8b}
	xzMagic   = []byte("\xfd7zXZ\x00")
	utf8Mark  = []byte("\xef\xbb\xbf")
)

// Open opens a file for reading, with an error that reads well after the file's name.
func Open(path string) (*os.File, error) {
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		_ = file.Close()
		return nil, fmt.Errorf("cannot read %s: it is a folder, not a file", path)
	}
	return file, err
}

// NewReader undoes gzip or xz compression, and then does what Unmark does.
func NewReader(r io.Reader) (*bufio.Reader, error) {
	buffered := bufio.NewReaderSize(r, bufferSize)
	var err error
	switch r = buffered; {
	case startsWith(buffered, gzipMagic):
		r, err = gzip.NewReader(buffered)
	case startsWith(buffered, xzMagic):
		r, err = newXZReader(buffered)
	}
	if err != nil {
		return nil, fmt.Errorf("the compressed data is damaged: %w", err)
	}
	buffered = bufio.NewReaderSize(r, bufferSize)
	// Some editors leave out the mark, but our formats all start with ASCII.
	if start, _ := buffered.Peek(2); len(start) == 2 && (start[0] == 0) != (start[1] == 0) {
		return fromUTF16(buffered, start[0] == 0), nil
	}
	buffered, _ = Unmark(buffered)
	return buffered, nil
}

// Unmark drops a byte order mark and converts the text that it announces to UTF-8.
func Unmark(r *bufio.Reader) (unmarked *bufio.Reader, hadMark bool) {
	switch {
	case startsWith(r, utf8Mark):
		_, _ = r.Discard(len(utf8Mark))
		return r, true
	case startsWith(r, []byte{0xff, 0xfe}), startsWith(r, []byte{0xfe, 0xff}):
		return fromUTF16(r, false), true
	}
	return r, false
}

func fromUTF16(r io.Reader, bigEndian bool) *bufio.Reader {
	order := unicode.LittleEndian
	if bigEndian {
		order = unicode.BigEndian
	}
	return bufio.NewReaderSize(unicode.UTF16(order, unicode.UseBOM).NewDecoder().Reader(r), bufferSize)
}

// startsWith waits for no more input than it needs, since r may be a slow pipe.
func startsWith(r *bufio.Reader, magic []byte) bool {
	for n := 1; n <= len(magic); n++ {
		if start, _ := r.Peek(n); !bytes.Equal(start, magic[:n]) {
			return false
		}
	}
	return true
}

// newXZReader refuses a first block that asks for a huge dictionary, which would be allocated
// before a byte is decoded.
func newXZReader(r *bufio.Reader) (io.Reader, error) {
	const streamHeader, lzma2Filter, largestDictionaryCode = 12, "\x21\x01", 32 // 256 MiB
	start, _ := r.Peek(streamHeader + 32)
	if _, after, found := bytes.Cut(start[min(len(start), streamHeader):], []byte(lzma2Filter)); found &&
		len(after) > 0 && after[0] > largestDictionaryCode && after[0] <= 40 {
		return nil, errors.New("it needs a dictionary of over 256 MiB")
	}
	return xz.NewReader(r)
}

// ReadAll reads a whole text of at most limit bytes.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	text, err := NewReader(r)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(text, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("it is longer than the limit of %d bytes", limit)
	}
	return data, err
}

// ReadFile is ReadAll for a file. Its errors name the file.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := ReadAll(file, limit)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return data, nil
}
