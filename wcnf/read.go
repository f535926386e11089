package wcnf

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/files/textfile"
)

// MaxVariables is the largest variable of any formula.
const MaxVariables = 1 << 28

const (
	longestLine   = 1 << 28
	longestClause = 1 << 25
	// These limit what may stand between two clauses. The header of the longest text is within them.
	mostIdleLines = 1 << 25
	mostIdleBytes = 1 << 30
	mostNumbers   = 1 << 32 // weights and literals

	heaviestWeight = math.MaxInt64
	heaviestSum    = math.MaxUint64 - 1

	askSinkEvery = 1 << 16 // bytes
)

// Read streams an instance of either dialect into sink. It may be packed with gzip, xz, bzip2 or
// zstd, and may be a CNF file, whose clauses are all soft. Read returns the header, or nil if there
// is none. If sink has a method Declare(variables int), that is told what a p line declares. If it has a method
// Note(message string), that is told of the first weighted clause that goes on past its line.
func Read(r io.Reader, sink Sink) (header *Header, err error) {
	if err := cmp.Or(argument.Need("reader", r), argument.Need("sink", sink)); err != nil {
		return nil, err
	}
	text, err := textfile.NewReader(r)
	if err != nil {
		return nil, err
	}
	p := &parser{sink: sink, announced: -1}
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, 1<<16), longestLine)
	lines.Split(splitLines())
	number := 1
	unasked := 0
	// After a failed read the scanner still hands out the part of a line that it has.
	for ; lines.Scan() && lines.Err() == nil; number++ {
		if err := p.line(lines.Bytes()); err != nil {
			return nil, fmt.Errorf("line %d: %w", number, err)
		}
		if p.open && !p.unweighted && !p.hasWrapped {
			p.noteWrapped(number)
		}
		unasked += 1 + len(lines.Bytes())
		if unasked >= askSinkEvery {
			unasked = 0
			if sink.Err() != nil {
				return nil, sink.Err()
			}
		}
	}
	switch {
	case errors.Is(lines.Err(), bufio.ErrTooLong):
		return nil, fmt.Errorf("line %d is longer than the limit of %d MiB", number, longestLine>>20)
	case lines.Err() != nil:
		return nil, lines.Err()
	case p.open:
		return nil, errors.New("the last clause lacks its final 0: the file was cut off")
	case p.announced >= 0 && p.announced != p.clauses:
		return nil, fmt.Errorf("the p line announces %s, but there are %d", safe.Count(p.announced, "clause"),
			p.clauses)
	case p.header.found:
		header, err = p.header.verify(&p.fingerprint)
	}
	return header, cmp.Or(sink.Err(), err)
}

// noteWrapped points out what is legal, but far more often a slip than meant.
func (p *parser) noteWrapped(line int) {
	p.hasWrapped = true
	if sink, wants := p.sink.(interface{ Note(message string) }); wants {
		sink.Note(fmt.Sprintf("line %d does not end in 0, so its clause goes on in the next line", line))
	}
}

// splitLines does not search a long line from its start again after each read.
func splitLines() bufio.SplitFunc {
	searched := 0
	return func(data []byte, atEOF bool) (int, []byte, error) {
		if at := bytes.IndexByte(data[searched:], '\n'); at >= 0 {
			at = searched + at
			searched = 0
			return at + 1, data[:at], nil
		}
		searched = len(data)
		if atEOF && len(data) > 0 {
			searched = 0
			return len(data), data, nil
		}
		return 0, nil, nil
	}
}

type parser struct {
	sink        Sink
	header      headerReader
	fingerprint fingerprint

	top        uint64 // from which a weight is hard; 0 if none is
	unweighted bool   // after p cnf
	trailer    bool   // after the % with which SATLIB's files close
	hasWrapped bool   // a clause has gone on past its line
	announced  int64

	clauses, numbers     int64
	idleLines, idleBytes int
	softWeight           uint64

	open, hard bool // of the clause being read
	weight     uint64
	clause     []Lit
}

func (p *parser) line(line []byte) error {
	p.idleLines++
	p.idleBytes += len(line)
	if p.idleLines > mostIdleLines || p.idleBytes > mostIdleBytes {
		return fmt.Errorf("no clause has ended within the limit of %d lines or %d MiB", mostIdleLines,
			mostIdleBytes>>20)
	}
	line = bytes.TrimSpace(line)
	switch {
	case len(line) == 0, p.trailer && string(line) == "0":
		return nil
	case line[0] == 'c' && bytes.IndexByte(line, '\r') >= 0: // it would swallow the clauses
		return errors.New("the lines end in CR alone; convert them to LF or CRLF")
	case line[0] == 'c' && !bytes.Contains(line[:min(len(line), 1024)], []byte("lzend")):
		return nil
	case line[0] == 'c':
		return p.header.comment(string(line[:min(len(line), 1024)]))
	case line[0] == 'p':
		return p.problem(strings.Fields(string(line[:min(len(line), 1024)])))
	case p.unweighted && string(line) == "%":
		p.trailer = true
		return nil
	}
	for word := range bytes.FieldsSeq(line) {
		if err := p.word(word); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) problem(words []string) error {
	malformed := errors.New("expected one line `p wcnf VARIABLES CLAUSES TOP` or `p cnf VARIABLES CLAUSES`, " +
		"before the clauses")
	p.unweighted = len(words) == 4 && words[1] == "cnf"
	if len(words) < 4 || len(words) > 5 || words[1] != "wcnf" && !p.unweighted || p.announced >= 0 || p.numbers > 0 {
		return malformed
	}
	variables, variablesErr := strconv.ParseUint(words[2], 10, 63)
	clauses, clausesErr := strconv.ParseUint(words[3], 10, 63)
	if variablesErr != nil || clausesErr != nil {
		return malformed
	}
	p.announced = int64(clauses)
	if len(words) == 5 {
		top, err := parseWeight([]byte(words[4]))
		if err != nil {
			return err
		}
		p.top = max(1, top)
	}
	if sink, wants := p.sink.(interface{ Declare(variables int) }); wants {
		sink.Declare(int(min(variables, math.MaxInt32)))
	}
	return nil
}

func parseWeight(word []byte) (uint64, error) {
	weight, err := strconv.ParseUint(strings.TrimPrefix(string(word), "+"), 10, 64)
	if err == nil {
		return weight, nil
	}
	switch number, floatErr := strconv.ParseFloat(string(word), 64); {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("the weight %.30s is above the limit of 2^64-1", word)
	case floatErr == nil && number >= 0:
		return 0, fmt.Errorf("weights must be whole numbers in plain digits, found %.20q; scale them", word)
	case floatErr == nil && number < 0:
		return 0, fmt.Errorf("weights cannot be negative, found %.20q; a CNF file needs its `p cnf` line", word)
	}
	return 0, fmt.Errorf("expected h or a weight, found %.20q; is this a WCNF file?", word)
}

func (p *parser) word(word []byte) (err error) {
	p.numbers++
	if p.numbers > mostNumbers {
		return fmt.Errorf("the instance has more than the limit of %d weights and literals", int64(mostNumbers))
	}
	if !p.open {
		p.open = true
		p.weight = 1
		p.hard = len(word) == 1 && word[0] == 'h'
		if p.hard {
			return nil
		}
		if !p.unweighted {
			p.weight, err = parseWeight(word)
			p.hard = p.top > 0 && p.weight >= p.top
			return err
		}
	}
	switch number, err := strconv.ParseInt(string(word), 10, 64); {
	case err != nil || number > MaxVariables || number < -MaxVariables:
		return fmt.Errorf("expected a literal of at most %d, found %.20q", MaxVariables, word)
	case number == 0:
		return p.endClause()
	case len(p.clause) == longestClause:
		return fmt.Errorf("a clause has more than the limit of %d literals", longestClause)
	default:
		p.clause = append(p.clause, Lit(number))
	}
	return nil
}

func (p *parser) endClause() error {
	switch {
	case p.hard:
		p.fingerprint.Hard(p.clause)
		p.sink.Hard(p.clause)
	case p.weight > heaviestWeight:
		return fmt.Errorf("the soft weight %d is above the limit of 2^63-1", p.weight)
	case p.weight > heaviestSum-p.softWeight:
		return errors.New("the soft weights add up to more than the limit of 2^64-2")
	default:
		p.softWeight += p.weight
		p.fingerprint.Soft(int64(p.weight), p.clause)
		p.sink.Soft(int64(p.weight), p.clause)
	}
	p.clauses++
	p.open = false
	p.clause = p.clause[:0]
	p.idleLines = 0
	p.idleBytes = 0
	return nil
}
