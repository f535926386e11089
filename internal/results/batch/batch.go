// Package batch solves many texts on several cores, and writes a row for each, in their order, as they come. Its memory
// does not grow with their number.
//
//	source.go        lines, files, prefixes and changes
//	batch.go         keeping the order
//	company.go       sharing the cores and the memory
//	certificates.go  a folder for each row
//	write.go,        the formats
//	summary.go
//	read.go,         checking rows that were stored
//	input.go, audit.go
//	plot.go          plotting them
//	records.go,      the rows of a hunt
//	recordfile.go
package batch

import (
	"context"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

// These limit how far reading and solving run ahead of a slow text.
const (
	rowsAheadPerJob = 256
	mostRowsAhead   = 1 << 16
	mostBytesAhead  = 64 << 20
)

// Options say how a text is solved and shown.
type Options struct {
	Layout
	// Search holds the options for each text. But its Jobs, which must be set, and its Memory are for all texts
	// together, and its Certificate gets a folder for each.
	Search lzend.Options
	Solve  func(context.Context, *parsing.Text, lzend.Options) (*lzend.Result, error)
	Done   *atomic.Int64 // counts the rows that are written
}

type row struct {
	Item
	number      int
	certificate string // its folder, within that of all rows
	result      *lzend.Result
	ratio       *float64 // of a hunt's record
	err         error
	done        chan struct{}
	taken       atomic.Bool // by a worker, or by the writer once the run is stopped
	weight      int64       // its share of mostBytesAhead
}

type run struct {
	Options
	company    *company
	folders    folders
	bytesAhead *semaphore.Weighted
	model      atomic.Pointer[lzend.Result] // Others start from it. It is the latest prefix, or the unchanged text.
}

// Run solves every text, or those begun before ctx ends. A text's failure is part of the output.
func Run(ctx context.Context, source Source, output io.Writer, options Options) (*Summary, error) {
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	r := &run{Options: options, company: newCompany(options.Search), bytesAhead: semaphore.NewWeighted(mostBytesAhead)}
	// The reader is not waited for, since it may be blocked on input that never comes.
	rowsAhead := min(rowsAheadPerJob*r.company.seats, mostRowsAhead)
	unsolved := make(chan *row, rowsAhead)
	ordered := make(chan *row, rowsAhead)
	readErr := make(chan error, 1)
	go func() {
		readErr <- r.read(ctx, source, unsolved, ordered)
		close(ordered)
	}()
	for range r.company.seats {
		workers.Go(func() { r.work(ctx, unsolved) })
	}

	out := newWriter(output, options.Layout)
	summary := &Summary{layout: options.Layout}
	for next := out.await(ctx, ordered); next != nil; next = out.await(ctx, ordered) {
		summary.add(next)
		if next.err != nil {
			options.Search.Note(fmt.Sprintf("%s %d: %v", options.Kind.noun(), next.number, next.err))
		}
		if err := out.write(next); err != nil {
			return nil, err
		}
		r.bytesAhead.Release(next.weight)
		options.Done.Add(1)
	}
	if err := out.finish(); err != nil || ctx.Err() != nil {
		summary.Interrupted = true
		return summary, err
	}
	return summary, <-readErr
}

func (r *run) read(ctx context.Context, source Source, unsolved, ordered chan<- *row) error {
	number := 0
	for item, err := range source {
		if err != nil {
			return err
		}
		number++
		next := &row{
			Item: item, number: number, done: make(chan struct{}),
			weight: int64(min(len(item.Line), mostBytesAhead/16)),
		}
		if r.Search.Certificate != "" {
			next.certificate = r.folders.stem(r.Kind, next)
		}
		if r.bytesAhead.Acquire(ctx, next.weight) != nil {
			return nil
		}
		select {
		case ordered <- next:
			r.company.waiting.Add(1)
			unsolved <- next
		case <-ctx.Done():
			return nil
		}
		if r.Kind == OfChange && number == 1 { // The others start from its parsing.
			select {
			case <-next.done:
			case <-ctx.Done():
			}
		}
	}
	return nil
}

func (r *run) work(ctx context.Context, unsolved <-chan *row) {
	for {
		select {
		case <-ctx.Done():
			return
		case next := <-unsolved:
			if ctx.Err() != nil || next.taken.Swap(true) {
				return
			}
			next.result, next.err = r.solve(ctx, next)
			close(next.done)
		}
	}
}

func (r *run) solve(ctx context.Context, next *row) (*lzend.Result, error) {
	text, err := next.Load()
	if err != nil {
		r.company.waiting.Add(-1)
		return nil, err
	}
	if r.Kind == OfLine {
		next.Line = text.Slice(0, text.Len())
	}
	ctx, leave := r.company.admit(ctx, text, r.earlierEnds(next, text))
	defer leave()
	var result *lzend.Result
	if r.Search.Certificate == "" {
		result, err = r.Solve(ctx, text, r.Search)
	} else {
		result, err = r.solveInFolder(ctx, text, next)
	}
	if result != nil && (r.Kind == OfPrefix || r.Kind == OfChange && next.change == "") {
		r.model.Store(result)
	}
	return result, err
}

// earlierEnds returns the ends of the model's parsing as they lie in a text, but for the last.
func (r *run) earlierEnds(next *row, text *parsing.Text) (ends []int32) {
	model := r.model.Load()
	if model == nil {
		return nil
	}
	if r.Kind == OfChange {
		return change.Ends(next.edit, model.Phrases)
	}
	for _, phrase := range model.Phrases {
		if end := phrase.Start + phrase.Length; end < text.Len() {
			ends = append(ends, int32(end))
		}
	}
	return ends
}

// await returns the next row once it is solved, or nil at the end. It flushes before waiting.
// When the run is stopped, the rows that were begun still come, with the best that was found.
func (w *writer) await(ctx context.Context, ordered <-chan *row) *row {
	if len(ordered) == 0 {
		_ = w.Flush() // the next write reports a failure
	}
	var next *row
	select {
	case next = <-ordered:
	case <-ctx.Done():
		if len(ordered) > 0 {
			next = <-ordered
		}
	}
	if next == nil {
		return nil
	}
	select {
	case <-next.done:
		return next
	default:
		_ = w.Flush()
	}
	select {
	case <-next.done:
	case <-ctx.Done():
		if !next.taken.Swap(true) {
			return nil
		}
		<-next.done
	}
	return next
}
