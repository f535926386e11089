package textfile

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"sync"
)

// Source says what is to be undone to get a text from a file. With the zero value it is the file's bytes.
type Source struct {
	Unpack bool
	FASTA  bool // or FASTQ; it implies Unpack
	// Uppercase turns a to z into A to Z.
	Uppercase bool
	// Separator, unless empty, is the byte that ends each sequence.
	Separator string
	// Named starts each sequence with >, the first word of its header, and a blank.
	Named bool
}

// Switches holds the names of the flags or options for each field of Source, for messages. Separator is empty if there
// is no such flag.
type Switches struct{ Unpack, FASTA, Uppercase, Separator string }

// sequenceStart is a header and a line of bases or residues.
var sequenceStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(
		`^\x{feff}?(?:>[^\r\n]*[\r\n]+[A-Za-z*.-]{4,}(?:[\r\n]|$)|@[^\r\n]*[\r\n]+[A-Za-z*.-]+[\r\n]+\+)`,
	)
})

// Reader returns the text of a file. Where the file looks as if another Source was meant, note gets a remark that is
// worded to follow the file's name. Nothing is read before the first Read.
func (s Source) Reader(file io.Reader, switches Switches, cases *Cases, note func(string)) io.Reader {
	open := sync.OnceValues(func() (io.Reader, error) {
		if !s.FASTA {
			return s.plainReader(file, switches, note)
		}
		text, err := NewReader(file)
		if err != nil {
			return nil, err
		}
		if format := foreignFormatOf(text); format != nil {
			return nil, fmt.Errorf("it is in the format %s, not FASTA or FASTQ; %s", format.name, format.advice())
		}
		remarks := remarks{note: note, uppercase: switches.Uppercase}
		if !s.Uppercase {
			remarks.cases = cases
		}
		return &sequences{file: text, source: s, separatorSwitch: switches.Separator, line: 1, remarks: remarks}, nil
	})
	return readerFunc(func(data []byte) (int, error) {
		text, err := open()
		if err != nil {
			return 0, err
		}
		n, err := text.Read(data)
		if s.Uppercase && !s.FASTA {
			foldCase(data[:n])
		}
		return n, err
	})
}

func (s Source) plainReader(file io.Reader, switches Switches, note func(string)) (io.Reader, error) {
	contents := bufio.NewReaderSize(&sticky{reader: file}, bufferSize)
	packing, isPacked := recognise(contents)
	switch {
	case s.Unpack && packing == nil:
		note("is not packed, and is taken as it is")
	case s.Unpack:
		var err error
		if contents, err = Unpack(contents); err != nil {
			return nil, err
		}
	case isPacked && packing.open == nil:
		note(fmt.Sprintf("is packed with %s, and its packed bytes are the text; lzend cannot unpack that",
			packing.name))
	case isPacked:
		note(fmt.Sprintf("is packed with %s, and its packed bytes are the text; %s unpacks it, "+
			"and %s takes the sequences from a FASTA or FASTQ file",
			packing.name, switches.Unpack, switches.FASTA))
	}
	if isTar(contents) {
		note("is a tar archive, and its headers and padding count as text")
	}
	if format := foreignFormatOf(contents); format != nil {
		note(fmt.Sprintf("looks like the format %s, and all its bytes count as text; for the sequences alone, %s, "+
			"and give %s", format.name, format.advice(), switches.FASTA))
	} else if start, _ := contents.Peek(contents.Buffered()); bytes.ContainsAny(start[:min(len(start), 4)], ">@") &&
		sequenceStart().Match(start) {
		note(fmt.Sprintf("looks like FASTA or FASTQ, and its headers and line breaks count as text; "+
			"%s takes the sequences alone", switches.FASTA))
	}
	return contents, nil
}

func foldCase(text []byte) {
	for i, c := range text {
		text[i] = upper(c)
	}
}

func upper(c byte) byte {
	if 'a' <= c && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(data []byte) (int, error) { return f(data) }
