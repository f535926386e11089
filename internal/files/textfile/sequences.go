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

const longestName = 1024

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
	file            *bufio.Reader
	source          Source
	separatorSwitch string
	remarks         remarks

	marker, last byte // the marker starts a header
	part         part
	line         int
	unrated      int64 // symbols of this record that have had no quality yet
	skipped      int
	naming       int    // how many more bytes of the header may be the name
	closed       bool   // the record has had the separator itself
	pending      []byte // for the next Read
	err          error
}

func (s *sequences) Read(data []byte) (int, error) {
	for len(s.pending) < len(data) && s.err == nil && (len(s.pending) == 0 || s.file.Buffered() > 0) {
		if c, err := s.file.ReadByte(); err == nil {
			s.take(c)
		} else {
			s.finish(err)
		}
		s.skipped++
		if s.skipped > mostSkipped {
			s.fail(fmt.Sprintf("no sequence has come within the limit of %s", memory.Spell(mostSkipped)))
		}
	}
	n := copy(data, s.pending)
	s.pending = append(s.pending[:0], s.pending[n:]...)
	if len(s.pending) > 0 {
		return n, nil
	}
	return n, s.err
}

func (s *sequences) emit(c byte) {
	s.pending = append(s.pending, c)
	s.skipped = 0
}

func (s *sequences) fail(reason string) { s.err = fmt.Errorf("line %d: %s", s.line, reason) }

func (s *sequences) finish(err error) {
	s.err = err
	if errors.Is(err, io.EOF) && s.marker == '@' && (s.part != beforeRecord && s.part != quality || s.unrated > 0) {
		s.err = fmt.Errorf("%w: its last FASTQ record is not complete", ErrCutOff)
	}
	if errors.Is(s.err, io.EOF) {
		s.remarks.endFile(s.line)
		s.endRecord()
	}
}

func (s *sequences) take(c byte) {
	startsLine := s.last == 0 || s.last == '\n' || s.last == '\r'
	afterCR := s.last == '\r'
	s.last = max(c, 1)
	switch {
	case c == '\n' && afterCR:
	case c == '\n', c == '\r':
		s.endLine()
	case s.part == header:
		s.takeName(c)
	case s.part == comment, s.part == plusLine, c == '\x1a':
	case c == ' ', c == '\t':
		s.remarks.blank()
	case s.part == quality:
		s.unrated--
		if s.unrated < 0 {
			s.fail("there are more qualities than symbols")
		}
	case (c == ';' || c == '#') && startsLine && s.marker != '@':
		s.part = comment
	case s.part == beforeRecord || c == '>' && startsLine && s.marker == '>':
		s.beginRecord(c)
	case c == '+' && startsLine && s.marker == '@':
		s.part = plusLine
	default:
		s.takeSymbol(c)
	}
}

func (s *sequences) takeSymbol(c byte) {
	switch {
	case s.closed:
		s.fail(fmt.Sprintf("a sequence has the separator %+q before its end", s.source.Separator))
	case c < ' ' && s.source.Separator == string(c): // as tools for the Burrows-Wheeler transform leave it
		s.closed = true
	case c == '>' || c == '@' || c < ' ' || c > '~':
		s.fail(s.describeStray(c))
	default:
		s.remarks.symbol(c, s.line)
		s.unrated++
		if s.source.Uppercase {
			c = upper(c)
		}
		s.emit(c)
	}
}

func (s *sequences) takeName(c byte) {
	switch {
	case s.naming == 0:
	case c != ' ' && c != '\t' && s.naming > 1:
		s.naming--
		s.emit(c)
	case s.naming <= longestName: // blanks before the name do not end it
		s.endName()
	}
}

func (s *sequences) endName() {
	if s.naming > 0 {
		s.naming = 0
		s.emit(' ')
	}
}

// describeStray names the character that starts with a byte which no sequence has.
func (s *sequences) describeStray(c byte) string {
	rest, _ := s.file.Peek(utf8.UTFMax - 1)
	char, size := utf8.DecodeRune(append([]byte{c}, rest...))
	switch {
	case char == '\u00a0', c == 0xa0: // the second is its byte in Latin-1
		return "a sequence has a no-break space, as text from a web page may; remove it"
	case c < ' ' && s.separatorSwitch != "" && (len(rest) == 0 || rest[0] == '\n' || rest[0] == '\r'):
		return fmt.Sprintf(`a sequence ends in the byte %+q; if each does, `+
			`give %s '\x%02x', which keeps it as their separator`, string(c), s.separatorSwitch, c)
	case size > 1 && char != '\ufeff':
		return fmt.Sprintf("a sequence has the character %U; remove it", char)
	}
	return fmt.Sprintf("a sequence has the byte %+q; were two files joined without a line break, or is one cut off?",
		string([]byte{c}))
}

func (s *sequences) beginRecord(c byte) {
	if c != s.marker && (s.marker != 0 || c != '>' && c != '@') {
		s.fail("expected a header, which starts with > in FASTA and @ in FASTQ")
		return
	}
	s.endRecord()
	s.marker = c
	s.part = header
	s.unrated = 0
	if s.source.Named {
		s.emit('>')
		s.naming = longestName + 1
	}
}

// endRecord does nothing before the first record.
func (s *sequences) endRecord() {
	s.endName()
	s.closed = false
	if s.marker != 0 && s.source.Separator != "" {
		s.emit(s.source.Separator[0])
	}
}

func (s *sequences) endLine() {
	s.endName()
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
