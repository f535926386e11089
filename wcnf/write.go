package wcnf

import (
	"bufio"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ulikunitz/xz"

	"github.com/lzend/lzend/internal/atomicfile"
)

// Write streams a formula, after its header unless that is nil. The same formula gives the same
// bytes.
func Write(ctx context.Context, w io.Writer, formula Formula, dialect Dialect, header *Header) error {
	if err := dialect.Validate(); err != nil {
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
		out.hard = strconv.FormatInt(size.SoftWeight+1, 10)
		fmt.Fprintf(out.out, "p wcnf %d %d %s\n", size.Variables, size.Hard+size.Soft, out.hard)
	}
	if err := formula.Emit(Until(ctx, out)); err != nil {
		return err
	}
	return out.out.Flush()
}

// WriteFile is Write to a file, compressed if its name ends in .gz or .xz. The file appears only
// once it is complete.
func WriteFile(ctx context.Context, path string, formula Formula, dialect Dialect, header *Header) error {
	return atomicfile.Write(path, func(w io.Writer) (err error) {
		var compressed io.WriteCloser
		switch strings.ToLower(filepath.Ext(path)) {
		case ".gz":
			compressed = gzip.NewWriter(w)
		case ".xz":
			if compressed, err = (xz.WriterConfig{DictCap: 1 << 20}).NewWriter(w); err != nil {
				return err
			}
		default:
			return Write(ctx, w, formula, dialect, header)
		}
		if err := Write(ctx, compressed, formula, dialect, header); err != nil {
			return err
		}
		return compressed.Close()
	})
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
