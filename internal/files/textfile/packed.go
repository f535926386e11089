package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"
)

// largestDictionary bounds what a decoder allocates on a header's word.
const largestDictionary = 256 << 20

// ErrCutOff is the cause of an error about packed data that ends too early.
var ErrCutOff = errors.New("it is cut off")

type packing struct {
	name, extension string
	magics          []string
	open            func(io.Reader) (io.Reader, error)
}

var packings = []packing{
	{"gzip", ".gz", []string{"\x1f\x8b"}, func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }},
	{"xz", ".xz", []string{"\xfd7zXZ\x00"}, func(r io.Reader) (io.Reader, error) { return xz.NewReader(r, largestDictionary) }},
	{"bzip2", ".bz2", bzip2Magics(), func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }},
	// The second is a frame to be skipped, with which pzstd begins.
	{"zstd", ".zst", []string{"\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"}, func(r io.Reader) (io.Reader, error) {
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestDictionary))
	}},
}

// bzip2Magics include the start of a block or of the trailer, since a text may begin with BZh.
func bzip2Magics() (magics []string) {
	for _, level := range "123456789" {
		magics = append(magics, "BZh"+string(level)+"1AY&SY", "BZh"+string(level)+"\x17rE8P\x90")
	}
	return magics
}

// recognise returns nil for data that is not packed. It waits for no more input than it needs.
func recognise(r *bufio.Reader) (found *packing, whole bool) {
	for i, p := range packings {
		for _, magic := range p.magics {
			switch matched, ended := match(r, magic); {
			case matched == len(magic):
				return &packings[i], true
			case matched > 0 && ended:
				return &packings[i], false
			}
		}
	}
	return nil, false
}

// match counts the bytes of magic with which r starts, and tells whether r ends there.
func match(r *bufio.Reader, magic string) (matched int, ended bool) {
	for ; matched < len(magic); matched++ {
		if start, _ := r.Peek(matched + 1); !bytes.Equal(start, []byte(magic[:matched+1])) {
			return matched, len(start) == matched
		}
	}
	return matched, false
}

func hasPackedName(path string) bool {
	return slices.ContainsFunc(packings, func(p packing) bool { return strings.EqualFold(filepath.Ext(path), p.extension) })
}

// unpack undoes gzip, xz, bzip2 or zstd, and leaves other data as it is.
func unpack(r io.Reader) (*bufio.Reader, error) {
	source := &sticky{reader: r}
	buffered := bufio.NewReaderSize(source, bufferSize)
	p, whole := recognise(buffered)
	if p == nil {
		return buffered, nil
	}
	explain := func(err error) error {
		switch {
		case source.err != nil && !errors.Is(source.err, io.EOF):
			return source.err
		case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, xz.ErrBuf):
			return fmt.Errorf("%w: the %s data ends too early", ErrCutOff, p.name)
		case errors.Is(err, xz.ErrMemlimit), errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
			return fmt.Errorf("the %s data needs a dictionary above the limit of %d MiB; unpack it first", p.name, largestDictionary>>20)
		case errors.Is(err, xz.ErrOptions):
			return errors.New("the xz data uses a filter that lzend lacks; unpack it first")
		}
		return fmt.Errorf("the %s data is damaged: %w", p.name, err)
	}
	if !whole {
		return nil, explain(io.ErrUnexpectedEOF)
	}
	decoder, err := p.open(buffered)
	if err != nil {
		return nil, explain(err)
	}
	return bufio.NewReaderSize(&sticky{reader: decoder, explain: explain}, bufferSize), nil
}

// sticky repeats its first error. Peek hands an error out only once, and a decoder that has failed
// may go on to report a clean end.
type sticky struct {
	reader  io.Reader
	explain func(error) error // may be nil
	err     error
}

func (s *sticky) Read(data []byte) (n int, _ error) {
	if s.err != nil {
		return 0, s.err
	}
	if n, s.err = s.reader.Read(data); s.err != nil && !errors.Is(s.err, io.EOF) && s.explain != nil {
		s.err = s.explain(s.err)
	}
	return n, s.err
}
