package wcnf

import (
	"bufio"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	headerFormat = "1"
	headerPrefix = "c lzend "
	bytesPerLine = 45
	longestText  = 1 << 29
)

var (
	// ErrChecksum is the cause of an error about a file whose clauses were all read, but which fails a checksum of its
	// header. It is still an instance, though perhaps not of the header's text.
	ErrChecksum = errors.New("checksum")
	// ErrEdited is such an error about the clauses. The header is whole, and is returned with it.
	ErrEdited = fmt.Errorf("the clauses do not match the header's %w: the file was cut off or edited", ErrChecksum)
)

// Header is what an instance's leading comments say of its origin. With it go checksums of the
// header and of the clauses, which Read verifies.
type Header struct {
	Encoding string
	Variant  string
	Symbols  string
	Text     []byte
}

func (h *Header) checksum() string {
	return fmt.Sprintf("%x",
		sha256.Sum256(fmt.Appendf(nil, "%s %s %s %s", h.Encoding, h.Variant, h.Symbols, h.Text)))[:32]
}

func (h *Header) write(w *bufio.Writer, clauses *fingerprint) {
	for _, field := range [][2]string{
		{"format", headerFormat},
		{"encoding", h.Encoding},
		{"variant", h.Variant},
		{"symbols", h.Symbols},
		{"header-sum", h.checksum()},
		{"clause-sum", clauses.String()},
	} {
		fmt.Fprintf(w, "%s%s %s\n", headerPrefix, field[0], field[1])
	}
	for piece := range slices.Chunk(h.Text, bytesPerLine) {
		fmt.Fprintf(w, "%stext %s\n", headerPrefix, base64.StdEncoding.EncodeToString(piece))
	}
}

// headerReader gathers the header's lines. Keys that it does not know are for later versions.
type headerReader struct {
	Header
	found, damaged               bool
	format, headerSum, clauseSum string
}

func (h *headerReader) comment(line string) (err error) {
	words := strings.Fields(line)
	if len(words) != 4 || words[1] != "lzend" {
		return nil
	}
	switch value := words[3]; words[2] {
	case "format":
		h.format = value
		if value != headerFormat {
			return fmt.Errorf("the header has format %q, and this lzend reads format %s; upgrade lzend", value,
				headerFormat)
		}
	case "encoding":
		h.Encoding = value
	case "variant":
		h.Variant = value
	case "symbols":
		h.Symbols = value
	case "header-sum":
		h.headerSum = value
	case "clause-sum":
		h.clauseSum = value
	case "text":
		h.Text, err = base64.StdEncoding.AppendDecode(h.Text, []byte(value))
		h.damaged = h.damaged || err != nil
		if len(h.Text) > longestText {
			return errors.New("the text in the header is damaged")
		}
	default:
		return nil
	}
	h.found = true
	return nil
}

func (h *headerReader) verify(clauses *fingerprint) (*Header, error) {
	switch {
	case h.format == "" || h.damaged || h.headerSum != h.checksum():
		return nil, fmt.Errorf("the header is damaged: it does not match its %w", ErrChecksum)
	case h.clauseSum != clauses.String():
		return &h.Header, ErrEdited
	}
	return &h.Header, nil
}

// fingerprint is a checksum of clauses that does not depend on the dialect, or on the order of
// clauses or of their literals.
type fingerprint struct{ sum uint64 }

func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (f *fingerprint) Hard(clause []Lit) { f.Soft(-1, clause) }

func (f *fingerprint) Soft(weight int64, clause []Lit) {
	sum := mix(uint64(weight) << 32)
	for _, lit := range clause {
		sum += mix(uint64(uint32(lit)))
	}
	f.sum += mix(sum)
}

func (f *fingerprint) Err() error { return nil }

func (f *fingerprint) String() string { return fmt.Sprintf("%016x", f.sum) }
