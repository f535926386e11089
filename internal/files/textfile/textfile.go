// Package textfile reads text as people's tools save it: packed, with a byte order mark, or in
// UTF-16. Readers get UTF-8, and every error.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const bufferSize = 1 << 16

// ErrLaterFormat is the cause of an error about a file that a later release wrote. Such a file is never replaced.
var ErrLaterFormat = errors.New("upgrade lzend")

// OpenBytes opens a file for reading, with an error that names it.
func OpenBytes(path string) (*os.File, error) {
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

// Open is OpenBytes for a file that may be packed. It refuses an empty file with a packed name, since that was cut off.
func Open(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() == 0 && hasPackedName(path) {
		return nil, fmt.Errorf("cannot read %s: %w: a packed file is never empty", path, ErrCutOff)
	}
	return OpenBytes(path)
}

// NewReader unpacks a text, drops its byte order mark, and converts the UTF-16 that a mark announces to UTF-8.
func NewReader(r io.Reader) (*bufio.Reader, error) {
	buffered, err := Unpack(r)
	if err != nil {
		return nil, err
	}
	if isTar(buffered) {
		return nil, errors.New("it is a tar archive; take the file out of it first")
	}
	return decoded(buffered), nil
}

func decoded(r *bufio.Reader) *bufio.Reader {
	decoder := unicode.BOMOverride(transform.Nop)
	if isUTF16(r) {
		decoder = transform.Chain(decoder, unchanged{})
	}
	return bufio.NewReaderSize(transform.NewReader(r, decoder), bufferSize)
}

func isUTF16(r *bufio.Reader) bool { return startsWith(r, "\xff\xfe") || startsWith(r, "\xfe\xff") }

// unchanged passes decoded text on, and fails at what the decoder makes of input that is not UTF-16. It has no strict
// mode of its own.
type unchanged struct{ transform.NopResetter }

func (unchanged) Transform(to, from []byte, atEOF bool) (written, read int, err error) {
	if bytes.ContainsAny(from, "\x00\ufffd") {
		return 0, 0, errors.New("it has the byte order mark of UTF-16, but decoding would change its text: " +
			"it is cut off, damaged or in UTF-32; save it as UTF-8")
	}
	return transform.Nop.Transform(to, from, atEOF)
}

// Unmark decodes as NewReader does, and reports whether the input had a byte order mark. It does not wait for three
// bytes to find that out, since a program that has sent a shorter line may be waiting for the answer.
func Unmark(r io.Reader) (unmarked *bufio.Reader, hadMark bool) {
	buffered := bufio.NewReaderSize(&sticky{reader: r}, bufferSize)
	if startsWith(buffered, "\ufeff") || isUTF16(buffered) {
		return decoded(buffered), true
	}
	return buffered, false
}

func startsWith(r *bufio.Reader, magic string) bool {
	matched, _ := match(r, magic)
	return matched == len(magic)
}

// ReadAll reads a whole text of at most limit bytes.
func ReadAll(r io.Reader, limit int64) ([]byte, error) {
	text, err := NewReader(r)
	if err != nil {
		return nil, err
	}
	return Gather(&Limited{Reader: text, Limit: limit, Cost: 2}, 0)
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
