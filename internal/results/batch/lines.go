package batch

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// lineReader hands out the lines that results are of, by their numbers, which must rise.
type lineReader struct {
	reader   *bufio.Reader
	named    bool
	number   int
	furthest int // It had at least so many lines when it was read before.
	prefixes int // results that were found to be of only the start of their line
}

// newLineReader reads lines. If named is set, each starts with its name.
func newLineReader(r io.Reader, named bool) *lineReader {
	reader, _ := textfile.Unmark(r)
	return &lineReader{reader: reader, named: named}
}

// textOf returns the line that a result is of.
func (in *lineReader) textOf(stored Stored, cut input.Cut) (*parsing.Text, error) {
	line, err := in.skipTo(stored.Line)
	if err != nil {
		return nil, err
	}
	if in.named {
		_, line = SplitName(line)
	}
	text, isPrefix, err := cut.Text(line)
	if err != nil {
		return nil, err
	}
	if !stored.IsOf(text) {
		return nil, errors.New("its text is not that line of the input")
	}
	if isPrefix {
		in.prefixes++
	}
	return text, nil
}

func (in *lineReader) skipTo(number int) (line []byte, err error) {
	if number <= in.number {
		return nil, errors.New("the lines are out of order")
	}
	for ; in.number < number; in.number++ {
		line, err = textfile.ReadLine(in.reader, LongestLine)
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("the input ends after line %d", in.number)
		} else if err != nil {
			return nil, err
		}
	}
	return line, nil
}

// isPast reports whether a line has been read already.
func (in *lineReader) isPast(number int) bool { return number <= in.number }

// restart goes on with the same lines from their start, as the rows of a further part need.
func (in *lineReader) restart(r io.Reader) {
	in.furthest = max(in.furthest, in.linesSeen())
	in.reader, _ = textfile.Unmark(r)
	in.number = 0
}

// linesSeen counts one more if there is a further line.
func (in *lineReader) linesSeen() int {
	if _, err := in.reader.Peek(1); err == nil {
		return in.number + 1
	}
	return in.number
}

// unchecked says what part of the input the given number of rows leaves unchecked.
func (in *lineReader) unchecked(rows int) string {
	lines := leftOut("the rest of %s, whose result is of a prefix", in.prefixes, "line")
	if max(in.furthest, in.linesSeen()) > rows {
		lines += "not checked: lines of the input that have no result\n"
	}
	return lines
}
