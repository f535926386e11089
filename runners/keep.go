package runners

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"

	"github.com/lzend/lzend/internal/atomicfile"
	"github.com/lzend/lzend/wcnf"
)

// longestLog keeps a solver that floods its output from filling the disk.
const longestLog = 1 << 30

func (j *Job) keptPath(name string) string { return filepath.Join(j.Keep, url.QueryEscape(name)) }

func (j *Job) keepInstance(ctx context.Context, solver string, dialect wcnf.Dialect) error {
	if j.Keep == "" {
		return nil
	}
	if err := os.MkdirAll(j.Keep, 0o777); err != nil {
		return fmt.Errorf("cannot keep files: %w", err)
	}
	return wcnf.WriteFile(ctx, j.keptPath(solver+".wcnf"), j.Formula, dialect, j.Header)
}

// keptLog never fails a write, so that a full disk does not cost the solver's answer.
type keptLog struct {
	pipe *io.PipeWriter
	room int
	done chan error
}

func (j *Job) keepLog(name string) io.WriteCloser {
	if j.Keep == "" {
		return &keptLog{}
	}
	reader, writer := io.Pipe()
	log := &keptLog{pipe: writer, room: longestLog, done: make(chan error, 1)}
	go func() {
		defer reader.Close()
		log.done <- atomicfile.Write(j.keptPath(name), func(w io.Writer) error {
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
