package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/mikelolasagasti/xz"
)

// largestDictionary bounds what a header can make a decoder allocate.
const largestDictionary = 256 << 20

// ErrCutOff is the cause of an error about packed data that ends too early.
var ErrCutOff = errors.New("it is cut off")

type packing struct {
	name, extension string
	magics          []string
	// open is nil for a packing that lzend recognises, but does not read.
	open func(r *bufio.Reader) (io.Reader, error)
}

var packings = []packing{
	{"gzip", ".gz", []string{gzipMagic}, openGzip},
	{"xz", ".xz", []string{"\xfd7zXZ\x00"}, openXZ},
	{"bzip2", ".bz2", bzip2Magics(), openBzip2},
	{"zstd", ".zst", zstdMagics(), openZstd},

	{"zip", ".zip", []string{"PK\x03\x04", "PK\x05\x06", "PK\x07\x08"}, nil},
	{"lzma", ".lzma", []string{"\x5d\x00\x00"}, nil},
	{"7z", ".7z", []string{"7z\xbc\xaf\x27\x1c"}, nil},
	{"rar", ".rar", []string{"Rar!\x1a\x07"}, nil},
	{"lz4", ".lz4", []string{"\x04\x22\x4d\x18"}, nil},
	{"lzip", ".lz", []string{"LZIP\x01"}, nil},
	{"compress", ".Z", []string{"\x1f\x9d"}, nil},
}

func openXZ(r *bufio.Reader) (io.Reader, error) {
	return xz.NewReader(r, largestDictionary)
}

func openBzip2(r *bufio.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }

func openZstd(r *bufio.Reader) (io.Reader, error) {
	return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestDictionary))
}

// zstdMagics include the 16 of frames that are to be skipped, with one of which pzstd begins.
func zstdMagics() []string {
	magics := []string{"\x28\xb5\x2f\xfd"}
	for kind := range byte(16) {
		magics = append(magics, string([]byte{0x50 + kind, 0x2a, 0x4d, 0x18}))
	}
	return magics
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
		for k, magic := range p.magics {
			switch matched, ended := match(r, magic); {
			case matched == len(magic):
				return &packings[i], true
			case ended && p.open != nil && (matched > 1 || matched == 1 && k <= 1): // most letters alone are a text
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
	return slices.ContainsFunc(packings, func(p packing) bool {
		return strings.EqualFold(filepath.Ext(path), p.extension)
	})
}

// isTar waits for more input only if the start has the zeros that pad a member's name.
func isTar(r *bufio.Reader) bool {
	const nameSize = 100
	const magicAt = 257
	const magic = "ustar"
	_, _ = r.Peek(1) // a failure comes again
	if name, _ := r.Peek(min(r.Buffered(), nameSize)); bytes.IndexByte(name, 0) < 0 {
		return false
	}
	header, _ := r.Peek(magicAt + len(magic))
	return len(header) > magicAt && string(header[magicAt:]) == magic
}

// Unpack undoes gzip, xz, bzip2 or zstd, refuses other packings, and leaves other data as it is.
func Unpack(r io.Reader) (*bufio.Reader, error) {
	source := &sticky{reader: r}
	buffered := bufio.NewReaderSize(source, bufferSize)
	p, whole := recognise(buffered)
	if p == nil {
		return buffered, nil
	}
	if p.open == nil {
		return nil, fmt.Errorf("it is packed with %s, which lzend does not read; unpack it first", p.name)
	}
	explain := func(err error) error {
		switch {
		case errors.Is(err, ErrCutOff):
			return err
		case errors.Is(err, errTrailing):
			return fmt.Errorf("%w, from offset %d on; only zeros may, so remove them or pack the file again", err,
				source.count-int64(buffered.Buffered()))
		case source.err != nil && !errors.Is(source.err, io.EOF):
			return source.err
		case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, xz.ErrBuf):
			return fmt.Errorf("%w: the %s data ends too early", ErrCutOff, p.name)
		case errors.Is(err, xz.ErrMemlimit), errors.Is(err, zstd.ErrWindowSizeExceeded),
			errors.Is(err, zstd.ErrDecoderSizeExceeded):
			return fmt.Errorf("the %s data needs a dictionary above the limit of %d MiB; unpack it first", p.name,
				largestDictionary>>20)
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
	contents := bufio.NewReaderSize(&sticky{reader: decoder, explain: explain}, bufferSize)
	if inner, whole := recognise(contents); whole {
		return nil, fmt.Errorf("it is packed twice: its %s data holds %s data; unpack it first", p.name, inner.name)
	}
	return contents, nil
}

// sticky repeats its first error. Peek hands an error out only once, and a decoder that has failed
// may go on to report a clean end.
type sticky struct {
	reader  io.Reader
	explain func(error) error // may be nil
	err     error
	count   int64 // of the bytes read
}

func (s *sticky) Read(data []byte) (n int, _ error) {
	if s.err != nil {
		return 0, s.err
	}
	n, s.err = s.reader.Read(data)
	s.count += int64(n)
	if s.err != nil && !errors.Is(s.err, io.EOF) && s.explain != nil {
		s.err = s.explain(s.err)
	}
	return n, s.err
}
