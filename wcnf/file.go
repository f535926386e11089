package wcnf

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/lzend/lzend/internal/base/argument"
	"github.com/lzend/lzend/internal/base/numbering"
	"github.com/lzend/lzend/internal/files/textfile"
)

// largestPipe bounds an instance that has to be held in memory, since a pipe cannot be read twice.
const largestPipe = 1 << 30

// File is a Formula on disk, read anew for each Emit.
type File struct {
	Header *Header // nil if the file has none
	// Edited tells that the clauses are not those that the header was written with.
	Edited     bool
	path       string
	piped      []byte
	size       Size
	mismatched bool // it failed a checksum when it was opened
}

// Open reads a file once, to check and measure it. With an error that matches [ErrChecksum] it returns the file too.
func Open(ctx context.Context, path string) (*File, error) {
	if err := argument.Need("context", ctx); err != nil {
		return nil, err
	}
	file, err := textfile.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && !info.Mode().IsRegular() {
		return Load(ctx, path, file)
	}
	return (&File{path: path}).measure(ctx, file)
}

// Load is Open for an instance that can be read only once, which it holds in memory. Errors call it name.
func Load(ctx context.Context, name string, r io.Reader) (*File, error) {
	if err := cmp.Or(argument.Need("context", ctx), argument.Need("reader", r)); err != nil {
		return nil, err
	}
	piped, err := textfile.ReadAll(r, largestPipe)
	if err != nil {
		return nil, fmt.Errorf("instance %s: %w", name, err)
	}
	return (&File{path: name, piped: piped}).measure(ctx, bytes.NewReader(piped))
}

func (f *File) measure(ctx context.Context, contents io.Reader) (_ *File, err error) {
	var mismatch error
	f.size, err = Measure(ctx, func(sink Sink) (err error) {
		if f.Header, err = Read(contents, sink); errors.Is(err, ErrChecksum) {
			mismatch = fmt.Errorf("instance %s: %w", f.path, err)
			return nil
		}
		return err
	}, math.MaxInt64)
	if err := cmp.Or(err, numbering.Check(f.size.Variables, f.size.Literals)); err != nil {
		return nil, fmt.Errorf("instance %s: %w", f.path, err)
	}
	f.mismatched = mismatch != nil
	f.Edited = errors.Is(mismatch, ErrEdited)
	return f, mismatch
}

// Size counts the clauses.
func (f *File) Size() Size {
	if f == nil {
		return Size{}
	}
	return f.size
}

// Emit streams the clauses.
func (f *File) Emit(sink Sink) error {
	if err := argument.Need("file", f); err != nil {
		return err
	}
	contents := io.Reader(bytes.NewReader(f.piped))
	if f.piped == nil {
		file, err := textfile.Open(f.path)
		if err != nil {
			return err
		}
		defer file.Close()
		contents = file
	}
	if _, err := Read(contents, sink); err != nil && (!f.mismatched || !errors.Is(err, ErrChecksum)) {
		return fmt.Errorf("instance %s: %w", f.path, err)
	}
	return nil
}
