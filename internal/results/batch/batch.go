// Package batch solves one text per line on several cores, and writes the results in input order
// as they come, in constant memory.
package batch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/files/textfile"
	"github.com/lzend/lzend/parsing"
)

// How far reading and solving run ahead of a slow line.
const (
	linesAheadPerJob = 256
	mostLinesAhead   = 1 << 16
	mostBytesAhead   = 64 << 20
)

// Options say how a line is solved and shown.
type Options struct {
	Layout
	Jobs  int
	Cut   func(line []byte) (*parsing.Text, error)
	Solve func(context.Context, *parsing.Text) (*lzend.Result, error)
	Note  func(string)
	Done  *atomic.Int64 // counts the lines that are written
}

type line struct {
	number int
	name   string
	data   []byte
	result *lzend.Result
	err    error
	done   chan struct{}
	taken  atomic.Bool // by a worker, or by the writer once the run is stopped
	weight int64       // its share of mostBytesAhead
}

// Run solves every line, or those begun before ctx ends. A line's failure is part of the output.
func Run(ctx context.Context, input io.Reader, output io.Writer, options Options) (*Summary, error) {
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	// The reader is not waited for, since it may be blocked on input that never comes.
	linesAhead := min(linesAheadPerJob*options.Jobs, mostLinesAhead)
	bytesAhead := semaphore.NewWeighted(mostBytesAhead)
	unsolved := make(chan *line, linesAhead)
	ordered := make(chan *line, linesAhead)
	readErr := make(chan error, 1)
	go func() {
		readErr <- options.readLines(ctx, input, bytesAhead, unsolved, ordered)
		close(ordered)
	}()
	for range options.Jobs {
		workers.Go(func() { options.work(ctx, unsolved) })
	}

	out := newWriter(output, options.Layout)
	summary := &Summary{}
	for {
		l := out.await(ctx, ordered)
		if l == nil {
			break
		}
		summary.add(l)
		if l.err != nil {
			options.Note(fmt.Sprintf("line %d: %v", l.number, l.err))
		}
		if err := out.write(l); err != nil {
			return nil, err
		}
		bytesAhead.Release(l.weight)
		options.Done.Add(1)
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
			if ctx.Err() != nil || l.taken.Swap(true) {
				return
			}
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
// When the run is stopped, the lines that were begun still come, with the best that was found.
func (w *writer) await(ctx context.Context, ordered <-chan *line) *line {
	if len(ordered) == 0 {
		_ = w.Flush() // the next write reports a failure
	}
	var l *line
	select {
	case l = <-ordered:
	case <-ctx.Done():
		if len(ordered) > 0 {
			l = <-ordered
		}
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
	case <-ctx.Done():
		if !l.taken.Swap(true) {
			return nil
		}
		<-l.done
	}
	return l
}

// LongestLine has room for a name.
const LongestLine = parsing.MaxBytes + 1<<12

// SplitName takes a line of textfile's named sequences.
func SplitName(line []byte) (name string, sequence []byte) {
	header, sequence, _ := bytes.Cut(line, []byte(" "))
	return string(bytes.TrimPrefix(header, []byte(">"))), sequence
}

func (o *Options) readLines(
	ctx context.Context, input io.Reader, room *semaphore.Weighted, queues ...chan<- *line,
) error {
	text, hadMark := textfile.Unmark(input)
	if hadMark {
		o.Note("note: the input starts with a byte order mark; its lines are taken as UTF-8 without it")
	}
	remarked := false
	for number := 1; ; number++ {
		data, err := textfile.ReadLine(text, LongestLine)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("line %d: %w", number, err)
		}
		var name string
		if o.Named {
			name, data = SplitName(data)
		}
		if !remarked && (len(data) == 0 || len(bytes.TrimSpace(data)) < len(data) || bytes.IndexByte(data, '\r') >= 0) {
			remarked = true
			o.Note(fmt.Sprintf("note: line %d is empty, has white space at an end, or holds a lone CR; "+
				"every line counts as it is", number))
		}
		l := &line{
			number: number, name: name, data: data, done: make(chan struct{}),
			weight: int64(min(len(data), mostBytesAhead/16)),
		}
		if room.Acquire(ctx, l.weight) != nil {
			return nil //nolint:nilerr // being stopped is no failure
		}
		for _, queue := range queues {
			select {
			case queue <- l:
			case <-ctx.Done():
				return nil
			}
		}
	}
}
