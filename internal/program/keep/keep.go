// Package keep saves what a solver was given and what it printed.
package keep

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"

	"github.com/lzend/lzend/internal/files/atomicfile"
	"github.com/lzend/lzend/wcnf"
)

// longestLog keeps a solver that floods its output from filling the disk.
const longestLog = 1 << 30

// Folder is where files are kept. The empty one keeps nothing.
type Folder string

func (f Folder) path(name string) string { return filepath.Join(string(f), url.QueryEscape(name)) }

// Instance saves a formula as NAME.wcnf.
func (f Folder) Instance(
	ctx context.Context, name string, formula wcnf.Formula, dialect wcnf.Dialect, header *wcnf.Header,
) error {
	if f == "" {
		return nil
	}
	if err := os.MkdirAll(string(f), 0o777); err != nil {
		return fmt.Errorf("cannot keep files: %w", err)
	}
	return wcnf.WriteFile(ctx, f.path(name+".wcnf"), formula, dialect, header)
}

// keptLog never fails a write, so that a full disk does not cost the solver's answer.
type keptLog struct {
	pipe *io.PipeWriter
	room int
	done chan error
}

// Log saves what is written to it. A failure shows when it is closed.
func (f Folder) Log(name string) io.WriteCloser {
	if f == "" {
		return &keptLog{}
	}
	reader, writer := io.Pipe()
	log := &keptLog{pipe: writer, room: longestLog, done: make(chan error, 1)}
	go func() {
		defer reader.Close()
		log.done <- atomicfile.Write(f.path(name), func(w io.Writer) error {
			_, err := io.Copy(w, reader)
			return err
		})
	}()
	return log
}

func (l *keptLog) Write(data []byte) (int, error) {
	if l.room > 0 {
		_, _ = l.pipe.Write(data[:min(len(data), l.room)])
		l.room -= len(data)
	}
	return len(data), nil
}

func (l *keptLog) Close() error {
	if l.pipe == nil {
		return nil
	}
	_ = l.pipe.Close()
	return <-l.done
}
