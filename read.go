package lzend

import (
	"cmp"
	"fmt"
	"io"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/internal/input"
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
}

// ReadText reads a text as the command does.
func ReadText(r io.Reader, options ReadOptions) (*parsing.Text, error) {
	if err := argument.Need("reader", r); err != nil {
		return nil, err
	}
	if options.Prefix < 0 {
		return nil, fmt.Errorf("the prefix is %d, but must be at least 0", options.Prefix)
	}
	source := textfile.Source{Unpack: options.Unpack, FASTA: options.FASTA, Uppercase: options.Uppercase}
	switches := textfile.Switches{Unpack: "Unpack", FASTA: "FASTA", Uppercase: "Uppercase"}
	prefix, symbols := cmp.Or(options.Prefix, input.All), cmp.Or(options.Symbols, parsing.Bytes)
	data, err := input.Read(source.Reader(r, switches, options.remark), input.BytesFor(prefix, symbols), 0)
	if err != nil {
		return nil, fmt.Errorf("cannot read the text: %w", err)
	}
	return parsing.NewPrefix(data, symbols, prefix)
}

func (o ReadOptions) remark(remark string) {
	if o.Note != nil {
		o.Note("the input " + remark)
	}
}
