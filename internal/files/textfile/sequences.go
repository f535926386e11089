package textfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/lzend/lzend/internal/base/memory"
)

// mostSkipped is how many bytes of headers, comments and qualities may come between two symbols.
const mostSkipped = 1 << 30

// part is the kind of line that is being read.
type part int

const (
	beforeRecord part = iota
	header
	sequence
	comment
	plusLine
	quality
)

// sequences reads the sequences of a FASTA or FASTQ file, without white space. Their letters stay
// as they are, case and gaps included. Lines may end in LF, CRLF or CR.
type sequences struct {
	file    *bufio.Reader
	records bool
	remarks remarks

	marker, last byte // the marker starts a header
	part         part
	line         int
	unrated      int64 // symbols of this record that have had no quality yet
	skipped      int
	err          error
}

func (s *sequences) Read(data []byte) (n int, _ error) {
	for n < len(data) && s.err == nil && (n == 0 || s.file.Buffered() > 0) {
		c, err := s.file.ReadByte()
		var keep bool
		if err == nil {
			c, keep = s.take(c)
		} else {
			c, keep = '\n', s.finish(err) && s.records
		}
		s.skipped++
		if keep {
			data[n], n, s.skipped = c, n+1, 0
		} else if s.skipped > mostSkipped {
			s.fail(fmt.Sprintf("no sequence has come within the limit of %s", memory.Spell(mostSkipped)))
		}
	}
	return n, s.err
}

func (s *sequences) fail(reason string) { s.err = fmt.Errorf("line %d: %s", s.line, reason) }

// finish reports whether the end of the file also ends a record.
func (s *sequences) finish(err error) bool {
	s.err = err
	if errors.Is(err, io.EOF) && s.marker == '@' && (s.part != beforeRecord && s.part != quality || s.unrated > 0) {
		s.err = fmt.Errorf("%w: its last FASTQ record is not complete", ErrCutOff)
	}
	if errors.Is(s.err, io.EOF) {
		s.remarks.endFile(s.line)
	}
	return errors.Is(s.err, io.EOF) && s.marker != 0
}

// take returns what a byte adds to the text.
func (s *sequences) take(c byte) (out byte, keep bool) {
	startsLine, afterCR := s.last == 0 || s.last == '\n' || s.last == '\r', s.last == '\r'
	s.last = max(c, 1)
	switch {
	case c == '\n' && afterCR:
	case c == '\n', c == '\r':
		s.endLine()
	case s.part == header, s.part == comment, s.part == plusLine, c == ' ', c == '\t', c == '\x1a':
	case s.part == quality:
		s.unrated--
		if s.unrated < 0 {
			s.fail("there are more qualities than symbols")
		}
	case (c == ';' || c == '#') && startsLine && s.marker != '@':
		s.part = comment
	case s.part == beforeRecord || c == '>' && startsLine && s.marker == '>':
		return '\n', s.beginRecord(c) && s.records
	case c == '+' && startsLine && s.marker == '@':
		s.part = plusLine
	case c == '>' || c == '@' || c < ' ' || c > '~':
		s.fail(s.describeStray(c))
	default:
		s.remarks.symbol(c, s.line)
		s.unrated++
		return c, true
	}
	return 0, false
}

// describeStray names the character that starts with a byte which no sequence has.
func (s *sequences) describeStray(c byte) string {
	rest, _ := s.file.Peek(utf8.UTFMax - 1)
	char, size := utf8.DecodeRune(append([]byte{c}, rest...))
	switch {
	case char == '\u00a0', c == 0xa0: // the second is its byte in Latin-1
		return "a sequence has a no-break space, as text from a web page may; remove it"
	case size > 1 && char != '\ufeff':
		return fmt.Sprintf("a sequence has the character %U; remove it", char)
	}
	return fmt.Sprintf("a sequence has the byte %+q; were two files joined without a line break, or is one cut off?", string([]byte{c}))
}

// beginRecord reports whether there was one before.
func (s *sequences) beginRecord(c byte) bool {
	follows := s.marker != 0
	if c != s.marker && (follows || c != '>' && c != '@') {
		s.fail("expected a header, which starts with > in FASTA and @ in FASTQ")
		return false
	}
	s.marker, s.part, s.unrated = c, header, 0
	return follows
}

func (s *sequences) endLine() {
	s.remarks.endLine(s.line)
	s.line++
	switch {
	case s.part == comment && s.marker == 0, s.part == quality && s.unrated == 0, s.part == plusLine && s.unrated == 0:
		s.part = beforeRecord
	case s.part == header, s.part == comment:
		s.part = sequence
	case s.part == plusLine:
		s.part = quality
	}
}
