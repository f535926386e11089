package input

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/lzend/lzend/internal/files/safe"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

// File is one input of a collection. It is opened only when its turn comes, since there may be thousands.
type File struct {
	Name string
	Size int64 // about; 0 if it is not known
	Open func() (io.ReadCloser, error)
}

// Collection says how files become one text.
type Collection struct {
	// Source applies to each file by itself. Its separator also follows each file that is not FASTA.
	textfile.Source
	Switches textfile.Switches
	Symbols  parsing.Symbols
	// Lines keeps the last line of a file apart from the first of the next.
	Lines bool
	Note  func(string)
}

// Validate refuses options that do not go together.
func (c Collection) Validate() error {
	switch {
	case len(c.Separator) > 1:
		return fmt.Errorf("the separator %+q is not one byte", c.Separator)
	case c.Symbols == parsing.Runes && !utf8.ValidString(c.Separator):
		return fmt.Errorf("the separator %+q is no rune by itself; choose one below \\x80", c.Separator)
	case c.Symbols.NumberBytes() > 0 && (c.FASTA || c.Uppercase):
		return fmt.Errorf("%s and %s are for letters, not for symbols of %s", c.Switches.FASTA, c.Switches.Uppercase,
			c.Symbols)
	case c.Symbols == parsing.Tokens && c.FASTA && strings.TrimSpace(c.Separator) != "":
		return errors.New("only white space can separate sequences that are to be tokens")
	}
	return nil
}

// Open returns the text of the files. Its errors name the file.
func (in Input) Open() io.ReadCloser {
	return &joined{Collection: in.Collection, files: in.Files, several: len(in.Files) > 1}
}

type joined struct {
	Collection
	files   []File // from the one that is being read
	several bool
	opened  io.Closer
	current io.Reader // nil between files
	watcher watcher
	cases   textfile.Cases
	size    int64 // of its text so far
	last    byte
	pending []byte // what follows the file before
	err     error
}

func (j *joined) Read(data []byte) (n int, _ error) {
	for n == 0 && j.err == nil && len(data) > 0 {
		switch {
		case len(j.pending) > 0:
			n = copy(data, j.pending)
			j.pending = j.pending[n:]
		case len(j.files) == 0:
			j.err = io.EOF
		case j.current == nil:
			j.err = j.open(j.files[0])
		default:
			n, j.err = j.readCurrent(data)
		}
	}
	return n, j.err
}

func (j *joined) open(file File) error {
	opened, err := file.Open()
	if err != nil {
		return ReadError{file.Name, cmp.Or(errors.Unwrap(err), err)}
	}
	j.opened = opened
	j.size = 0
	note := func(remark string) { j.Note(file.Name + " " + remark) }
	j.current = j.Reader(opened, j.Switches, &j.cases, note)
	j.watcher = watcher{symbols: j.Symbols, note: note, marks: !j.Lines, done: j.FASTA}
	if j.Lines && j.several {
		var marked bool
		if j.current, marked = textfile.Unmark(j.current); marked {
			note("starts with a byte order mark; its lines are taken as UTF-8 without it")
		}
	}
	return nil
}

func (j *joined) readCurrent(data []byte) (int, error) {
	n, err := j.current.Read(data)
	if n > 0 {
		j.size += int64(n)
		j.last = data[n-1]
	}
	err = cmp.Or(j.watcher.watch(data[:n], errors.Is(err, io.EOF)), err)
	if errors.Is(err, io.EOF) {
		j.pending, err = j.ending()
		_ = j.Close()
	}
	if err != nil {
		return n, ReadError{j.files[0].Name, err}
	}
	if j.current == nil {
		j.files = j.files[1:]
	}
	return n, nil
}

// ending is what follows a file that has been read.
func (j *joined) ending() ([]byte, error) {
	size := int64(j.Symbols.NumberBytes())
	switch {
	case size > 0 && j.size%size != 0:
		return nil, fmt.Errorf("it has %s, which is no multiple of the %d that a symbol of %s takes",
			safe.Count(j.size, "byte"), size, j.Symbols)
	case size > 0 && j.Separator != "":
		return append([]byte(j.Separator), make([]byte, size-1)...), nil
	case j.Lines && j.several && j.size > 0 && j.last != '\n':
		return []byte("\n"), nil
	case j.Lines, j.FASTA && j.Symbols != parsing.Tokens:
		return nil, nil
	case j.Symbols == parsing.Tokens && (j.several || j.Separator != ""):
		return []byte(" " + j.separatingToken() + " "), nil
	}
	return []byte(j.Separator), nil
}

// separatingToken spells white space, which could be no token, as Unicode's picture of it. Between sequences, white
// space is what makes each a token.
func (c Collection) separatingToken() string {
	const firstPicture = '␀'
	if c.FASTA || c.Separator == "" || strings.TrimSpace(c.Separator) != "" {
		return c.Separator
	}
	return string(firstPicture + rune(c.Separator[0]))
}

// Close closes the file that is being read.
func (j *joined) Close() error {
	if j.current == nil {
		return nil
	}
	j.current = nil
	return j.opened.Close()
}

// ReadError is the failure of one file.
type ReadError struct {
	name  string
	cause error
}

func (e ReadError) Error() string { return fmt.Sprintf("cannot read %s: %v", e.name, e.cause) }

func (e ReadError) Unwrap() error { return e.cause }

// Blame names the input in an error of reading, unless that has a file's name already.
func Blame(name string, err error) error {
	if errors.As(err, &ReadError{}) {
		return err
	}
	return ReadError{name, err}
}
