// Package batch solves one text per line on several cores, and writes the results in input order
// as they come, in constant memory.
package batch

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/textfile"
	"github.com/lzend/lzend/parsing"
)

// linesAhead bounds how far solving runs ahead of a slow line, for each job.
const linesAhead = 256

// Options say how a line is solved and shown.
type Options struct {
	Format Format
	Jobs   int
	Cut    func(line []byte) (*parsing.Text, error)
	Solve  func(context.Context, *parsing.Text) (*lzend.Result, error)
	Note   func(string)
}

type line struct {
	number int
	data   []byte
	result *lzend.Result
	err    error
	done   chan struct{}
}

// Run solves every line, or those begun before ctx ends. A line's failure is part of the output.
func Run(ctx context.Context, input io.Reader, output io.Writer, options Options) (*Summary, error) {
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	// The reader is not waited for, since it may be blocked on input that never comes.
	unsolved, ordered := make(chan *line, linesAhead*options.Jobs), make(chan *line, linesAhead*options.Jobs)
	readErr := make(chan error, 1)
	go func() {
		readErr <- readLines(ctx, input, options.Note, unsolved, ordered)
		close(ordered)
	}()
	for range options.Jobs {
		workers.Go(func() { options.work(ctx, unsolved) })
	}

	out := newWriter(output, options.Format)
	summary := &Summary{}
	for {
		l := out.await(ctx, ordered)
		if l == nil {
			break
		}
		if summary.add(l); l.err != nil {
			options.Note(fmt.Sprintf("line %d: %v", l.number, l.err))
		}
		if err := out.write(l); err != nil {
			return nil, err
		}
	}
	if err := out.Flush(); err != nil || ctx.Err() != nil {
		summary.Interrupted = true
		return summary, err
	}
	return summary, <-readErr
}

func (o *Options) work(ctx context.Context, unsolved <-chan *line) {
	for {
		select {
		case <-ctx.Done():
			return
		case l := <-unsolved:
			var text *parsing.Text
			if text, l.err = o.Cut(l.data); l.err == nil {
				l.data = text.Slice(0, text.Len())
				l.result, l.err = o.Solve(ctx, text)
			}
			close(l.done)
		}
	}
}

// await returns the next line once it is solved, or nil at the end. It flushes before waiting.
func (w *writer) await(ctx context.Context, ordered <-chan *line) *line {
	if len(ordered) == 0 {
		_ = w.Flush() // the next write reports a failure
	}
	var l *line
	select {
	case l = <-ordered:
	case <-ctx.Done():
	}
	if l == nil {
		return nil
	}
	select {
	case <-l.done:
		return l
	default:
		_ = w.Flush()
	}
	select {
	case <-l.done:
		return l
	case <-ctx.Done():
		return nil
	}
}

func readLines(ctx context.Context, input io.Reader, note func(string), queues ...chan<- *line) error {
	text, hadMark := textfile.Unmark(bufio.NewReaderSize(input, 1<<16))
	if hadMark {
		note("note: the input starts with a byte order mark; its lines are taken as UTF-8 without it")
	}
	remarked := false
	for number := 1; ; number++ {
		data, err := readLine(text)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if !remarked && (len(data) == 0 || len(bytes.TrimSpace(data)) < len(data) || bytes.IndexByte(data, '\r') >= 0) {
			remarked = true
			note(fmt.Sprintf("note: line %d is empty, has white space at an end, or holds a lone CR; every line counts as it is", number))
		}
		l := &line{number: number, data: data, done: make(chan struct{})}
		for _, queue := range queues {
			select {
			case queue <- l:
			case <-ctx.Done():
				return nil
			}
		}
	}
}

// readLine keeps only enough of an overlong line for it to be refused.
func readLine(r *bufio.Reader) ([]byte, error) {
	var data []byte
	for {
		piece, err := r.ReadSlice('\n')
		if len(data) <= parsing.MaxBytes+len("\r\n") {
			data = append(data, piece...)
		}
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
		case err == nil:
			return bytes.TrimSuffix(bytes.TrimSuffix(data, []byte("\n")), []byte("\r")), nil
		case errors.Is(err, io.EOF) && len(data) > 0:
			return data, nil
		default:
			return nil, err
		}
	}
}
