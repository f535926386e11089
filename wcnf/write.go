package wcnf

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/files/outfile"
)

// Write streams a formula, after its header unless that is nil. The same formula gives the same
// bytes.
func Write(ctx context.Context, w io.Writer, formula Formula, dialect Dialect, header *Header) error {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("writer", w), argument.Need("formula", formula),
		dialect.Validate()); err != nil {
		return err
	}
	out := &clauseWriter{out: bufio.NewWriterSize(w, 1<<16), hard: "h"}
	if header != nil {
		var clauses fingerprint
		if err := formula.Emit(Until(ctx, &clauses)); err != nil {
			return err
		}
		header.write(out.out, &clauses)
	}
	if dialect == Legacy {
		size := formula.Size()
		out.hard = strconv.FormatUint(uint64(size.SoftWeight)+1, 10)
		fmt.Fprintf(out.out, "p wcnf %d %d %s\n", size.Variables, size.Hard+size.Soft, out.hard)
	}
	if err := formula.Emit(Until(ctx, out)); err != nil {
		return err
	}
	return out.out.Flush()
}

// WriteFile is Write to a file, packed if its name ends in .gz, .xz or .zst. It refuses a name that
// promises another format. The file appears only once it is complete.
func WriteFile(ctx context.Context, path string, formula Formula, dialect Dialect, header *Header) error {
	return outfile.Write(path, outfile.WCNF, func(w io.Writer) error { return Write(ctx, w, formula, dialect, header) })
}

type clauseWriter struct {
	out  *bufio.Writer
	hard string
	line []byte
	err  error
}

func (w *clauseWriter) Hard(clause []Lit) { w.finish(append(w.line[:0], w.hard...), clause) }

func (w *clauseWriter) Soft(weight int64, clause []Lit) {
	w.finish(strconv.AppendInt(w.line[:0], weight, 10), clause)
}

func (w *clauseWriter) finish(line []byte, clause []Lit) {
	for _, lit := range clause {
		line = strconv.AppendInt(append(line, ' '), int64(lit), 10)
	}
	line = append(line, " 0\n"...)
	_, w.err = w.out.Write(line)
	w.line = line
}

func (w *clauseWriter) Err() error { return w.err }
