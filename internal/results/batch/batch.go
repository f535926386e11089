// Package batch solves many texts on several cores, and writes a row for each, in their order, as they come. Its memory
// does not grow with their number.
//
//	source.go        lines, files, prefixes and changes
//	batch.go         keeping the order
//	company.go       sharing the cores and the memory
//	certificates.go  a folder for each row
//	write.go,        the formats
//	latex.go, summary.go
//	read.go,         checking rows that were stored
//	match.go, lines.go,
//	audit.go
//	plot.go          plotting them
//	records.go,      the rows of a hunt
//	recordfile.go
package batch

import (
	"cmp"
	"context"
	"errors"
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
	// So many lines may be ahead whatever their length, unless there is a limit on memory. Then they get this part of
	// it.
	linesAhead = 16
)

// Options say how a text is solved and shown.
type Options struct {
	Layout
	// Search holds the options for each text. But its Jobs, which must be set, and its Memory are for all texts
	// together, and its Certificate gets a folder for each.
	Search lzend.Options
	Solve  func(context.Context, *parsing.Text, lzend.Options) (*lzend.Result, error)
	Part   Part
	Done   *atomic.Int64 // counts the rows that are written
}

type row struct {
	Item
	number      int
	certificate string // its folder, within that of all rows
	result      *lzend.Result
	ratio       *float64 // of a hunt's record
	err         error    // It has no result.
	unsaved     error    // It has one all the same.
	hidden      bool     // It is of another part, and is solved only for the others to start from.
	done        chan struct{}
	taken       atomic.Bool // by a worker, or by the writer once the run is stopped
	weight      int64       // its share of the bytes ahead
}

type run struct {
	Options
	company    *company
	folders    folders
	bytesAhead *semaphore.Weighted
	door       sync.Mutex
	heaviest   int64                        // No line counts for more bytes.
	model      atomic.Pointer[lzend.Result] // Others start from it. It is the latest prefix, or the unchanged text.
}

func newRun(options Options) *run {
	r := &run{Options: options, company: newCompany(options.Search), heaviest: mostBytesAhead / linesAhead}
	bytesAhead := int64(mostBytesAhead)
	if options.Search.Memory > 0 {
		bytesAhead = max(1, min(bytesAhead, options.Search.Memory/linesAhead))
		r.heaviest = bytesAhead
	}
	r.bytesAhead = semaphore.NewWeighted(bytesAhead)
	if options.Search.Certificate != "" {
		r.folders = foldersIn(options.Search.Certificate)
	}
	return r
}

// Run solves every text, or those begun before ctx ends. A text's failure is part of the output.
func Run(ctx context.Context, source Source, output io.Writer, options Options) (*Summary, error) {
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	r := newRun(options)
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
		r.bytesAhead.Release(next.weight)
		if next.err != nil && ctx.Err() != nil && errors.Is(next.err, context.Canceled) { // It was never begun.
			continue
		}
		if summary.compare(next); next.hidden {
			continue
		}
		summary.add(next)
		if err := cmp.Or(next.err, next.unsaved); err != nil {
			options.Search.Note(fmt.Sprintf("%s %d: %v", options.Kind.noun(), next.number, err))
		}
		if err := out.write(next); err != nil {
			return nil, err
		}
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
		isModel := r.Kind == OfChange && number == 1 // The others start from its parsing.
		if !r.Part.has(number) && !isModel {
			continue
		}
		next := &row{
			Item: item, number: number, done: make(chan struct{}), weight: min(int64(len(item.Line)), r.heaviest),
			hidden: !r.Part.has(number),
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
		if isModel {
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
		next, admitted := r.admitNext(ctx, unsolved)
		if next == nil {
			return
		}
		if admitted != nil {
			next.result, next.err = r.solve(ctx, next, admitted)
			admitted.leave()
		}
		if next.result != nil {
			next.unsaved = next.err
			next.err = nil
		}
		close(next.done)
	}
}

// admitNext loads the texts one at a time and in their order, so that none holds memory while it waits for its turn.
// It returns no row once the run is stopped.
func (r *run) admitNext(ctx context.Context, unsolved <-chan *row) (next *row, admitted *seated) {
	r.door.Lock()
	defer r.door.Unlock()
	select {
	case <-ctx.Done():
		return nil, nil
	case next = <-unsolved:
	}
	if ctx.Err() != nil || next.taken.Swap(true) {
		return nil, nil
	}
	admitted, next.err = r.company.admit(ctx, next.Item)
	return next, admitted
}

func (r *run) solve(ctx context.Context, next *row, admitted *seated) (result *lzend.Result, err error) {
	text := admitted.text
	if r.Kind == OfLine {
		next.Line = text.Slice(0, text.Len())
	}
	search := r.Search
	search.Company = admitted.place(r.earlierEnds(next, text))
	if r.Search.Certificate == "" || next.hidden {
		result, err = r.solveWithoutFolder(ctx, text, search)
	} else {
		result, err = r.solveInFolder(ctx, text, search, next)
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
