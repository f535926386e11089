package lzend

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/texts/input"
	"github.com/lzend/lzend/parsing"
)

// ReadOptions are the command's flags for input. With the zero value the text is the input's bytes.
type ReadOptions struct {
	Unpack    bool            // undo gzip, xz, bzip2 or zstd
	FASTA     bool            // join the sequences of a FASTA or FASTQ file, packed or not
	Uppercase bool            // turn a to z into A to Z
	Symbols   parsing.Symbols // default Bytes
	Prefix    int             // take only so many symbols; 0 for all
	// Note, unless nil, is told of what counts as text although it may not be meant to.
	Note func(message string)
	// Separator, unless empty, is one byte. It is a symbol after each input and, with FASTA, after each record.
	Separator string
}

// ReadText reads a text as the command does.
func ReadText(r io.Reader, options ReadOptions) (*parsing.Text, error) {
	return ReadCollection([]io.Reader{r}, options)
}

// ReadCollection reads several inputs as one text, in their order. Each is unpacked, or read as FASTA, by itself.
func ReadCollection(inputs []io.Reader, options ReadOptions) (*parsing.Text, error) {
	var files []input.File
	for i, r := range inputs {
		if err := argument.Need("reader", r); err != nil {
			return nil, err
		}
		name := "the input"
		if len(inputs) > 1 {
			name = fmt.Sprint("input ", i+1)
		}
		files = append(files, input.File{Name: name, Size: sizeOf(r), Open: func() (io.ReadCloser, error) {
			return io.NopCloser(r), nil
		}})
	}
	if options.Prefix < 0 {
		return nil, fmt.Errorf("the prefix is %d, but must be at least 0", options.Prefix)
	}
	in := input.Input{Collection: options.collection(), Files: files}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	text, _, err := in.Text(input.Cut{Symbols: in.Symbols, Prefix: cmp.Or(options.Prefix, input.All)})
	return text, err
}

// sizeOf lets a large file be read into one array, where an unknown size would take twice the memory.
func sizeOf(r io.Reader) int64 {
	switch sized := r.(type) {
	case interface{ Len() int }:
		return int64(max(0, sized.Len()))
	case fs.File:
		if info, err := sized.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func (o ReadOptions) collection() input.Collection {
	if o.Note == nil {
		o.Note = func(string) {}
	}
	return input.Collection{
		Source:   textfile.Source{Unpack: o.Unpack, FASTA: o.FASTA, Uppercase: o.Uppercase, Separator: o.Separator},
		Switches: textfile.Switches{Unpack: "Unpack", FASTA: "FASTA", Uppercase: "Uppercase", Separator: "Separator"},
		Symbols:  cmp.Or(o.Symbols, parsing.Bytes),
		Note:     o.Note,
	}
}
