package wcnf

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/lzend/lzend/internal/textfile"
)

// MaxVariables is the largest variable of any formula.
const MaxVariables = 1 << 28

const (
	longestLine   = 1 << 28
	longestClause = 1 << 25
)

// Read streams an instance of either dialect, plain, gzip or xz, into sink. It returns the header,
// or nil if there is none.
func Read(r io.Reader, sink Sink) (header *Header, err error) {
	text, err := textfile.NewReader(r)
	if err != nil {
		return nil, err
	}
	p := &parser{sink: sink, top: math.MaxInt64, announced: -1}
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, 1<<16), longestLine)
	for number := 1; lines.Scan(); number++ {
		if err := p.line(bytes.TrimSpace(lines.Bytes())); err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		if number%4096 == 0 && sink.Err() != nil {
			return nil, sink.Err()
		}
	}
	switch {
	case lines.Err() != nil:
		return nil, fmt.Errorf("it is damaged or cut off: %w", lines.Err())
	case p.weight != 0:
		return nil, errors.New("the last clause lacks its final 0: the file was cut off")
	case p.announced >= 0 && p.announced != p.clauses:
		return nil, fmt.Errorf("the p line announces %d clauses, but there are %d", p.announced, p.clauses)
	case p.header.found:
		return p.header.verify(&p.fingerprint)
	}
	return nil, sink.Err()
}

type parser struct {
	sink        Sink
	header      headerReader
	fingerprint fingerprint
	top         int64
	announced   int64
	clauses     int64
	softWeight  int64
	weight      int64 // of the clause being read, or 0 between clauses
	clause      []Lit
}

func (p *parser) line(line []byte) error {
	switch {
	case len(line) == 0:
		return nil
	case line[0] == 'c' && bytes.IndexByte(line, '\r') >= 0: // it would swallow the clauses
		return errors.New("the lines end in CR alone; convert them to LF or CRLF")
	case line[0] == 'c':
		return p.header.comment(string(line[:min(len(line), 1024)]))
	case line[0] == 'p':
		return p.problem(strings.Fields(string(line[:min(len(line), 1024)])))
	}
	for word := range bytes.FieldsSeq(line) {
		if err := p.word(word); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) problem(words []string) error {
	malformed := errors.New("expected one line `p wcnf VARIABLES CLAUSES TOP`, before the clauses")
	if len(words) < 4 || len(words) > 5 || words[1] != "wcnf" || p.announced >= 0 || p.clauses > 0 || p.weight != 0 {
		return malformed
	}
	numbers := [3]int64{2: math.MaxInt64}
	for i, word := range words[2:] {
		var err error
		if numbers[i], err = strconv.ParseInt(word, 10, 64); err != nil || numbers[i] < 0 {
			return malformed
		}
	}
	p.announced, p.top = numbers[1], numbers[2]
	return nil
}

func (p *parser) word(word []byte) error {
	if p.weight == 0 && len(word) == 1 && word[0] == 'h' {
		p.weight = math.MaxInt64
		return nil
	}
	number, err := strconv.ParseInt(string(word), 10, 64)
	switch {
	case p.weight == 0 && (err != nil || number <= 0):
		return fmt.Errorf("expected h or a positive weight, found %.20q; is this a WCNF file?", word)
	case p.weight == 0:
		p.weight = number
	case err != nil || number > MaxVariables || number < -MaxVariables:
		return fmt.Errorf("expected a literal of at most %d, found %.20q", MaxVariables, word)
	case number == 0:
		return p.endClause()
	case len(p.clause) == longestClause:
		return fmt.Errorf("a clause has over %d literals", longestClause)
	default:
		p.clause = append(p.clause, Lit(number))
	}
	return nil
}

func (p *parser) endClause() error {
	if p.weight >= p.top {
		p.fingerprint.Hard(p.clause)
		p.sink.Hard(p.clause)
	} else {
		if p.weight >= math.MaxInt64-1-p.softWeight {
			return errors.New("the soft weights add up to more than 63 bits hold")
		}
		p.softWeight += p.weight
		p.fingerprint.Soft(p.weight, p.clause)
		p.sink.Soft(p.weight, p.clause)
	}
	p.clauses++
	p.weight, p.clause = 0, p.clause[:0]
	return nil
}
