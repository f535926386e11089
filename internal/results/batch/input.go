package batch

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

// Cutter makes a text of a line, and tells whether that is only its start.
type Cutter func(line []byte) (text *parsing.Text, isPrefix bool, err error)

// Input hands out the lines that results are of, by their numbers, which must rise.
type Input struct {
	reader   *bufio.Reader
	named    bool
	number   int
	furthest int // It had at least so many lines when it was read before.
	prefixes int // results that were found to be of only the start of their line
}

// NewInput reads lines. If named is set, each starts with its name.
func NewInput(r io.Reader, named bool) *Input {
	reader, _ := textfile.Unmark(r)
	return &Input{reader: reader, named: named}
}

// TextOf returns the line that a result is of.
func (in *Input) TextOf(stored Stored, cut Cutter) (*parsing.Text, error) {
	line, err := in.skipTo(stored.Line)
	if err != nil {
		return nil, err
	}
	if in.named {
		_, line = SplitName(line)
	}
	text, isPrefix, err := cut(line)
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

func (in *Input) skipTo(number int) (line []byte, err error) {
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

// IsPast reports whether a line has been read already.
func (in *Input) IsPast(number int) bool { return number <= in.number }

// Restart goes on with the same lines from their start, as the rows of a further part need.
func (in *Input) Restart(r io.Reader) {
	in.furthest = max(in.furthest, in.linesSeen())
	in.reader, _ = textfile.Unmark(r)
	in.number = 0
}

// linesSeen counts one more if there is a further line.
func (in *Input) linesSeen() int {
	if _, err := in.reader.Peek(1); err == nil {
		return in.number + 1
	}
	return in.number
}

// LeftOut says what part of the input the given number of rows leaves unchecked.
func (in *Input) LeftOut(rows int) string {
	lines := leftOut("the rest of %s, whose result is of a prefix", in.prefixes, "line")
	if max(in.furthest, in.linesSeen()) > rows {
		lines += "not checked: lines of the input that have no result\n"
	}
	return lines
}
