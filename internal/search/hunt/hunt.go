// Package hunt searches for texts on which one measure exceeds another most, or on which a change moves a measure most.
//
// Such a text is a chain of copies, and changing single symbols only destroys it. So a beam search builds the text from
// the denominator's parsing, a phrase at a time, and keeps the texts whose numerator is largest for their length. What
// it counts is a guide: the caller works out the figures of a record with the ordinary search.
//
//	goal.go, front.go    what is hunted, and the records
//	runs.go, beam.go     the runs, and the levels of one
//	worker.go, moves.go  trying moves on a text
//	gauge.go, ends.go,   counting the phrases of a text that grows
//	scan.go
//	short.go             trying all short texts
package hunt

import (
	"context"

	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

// A worker takes so many states at a time, and so many times in a step.
const (
	statesPerTask = 4
	tasksPerStep  = 32
)

// Options describe a hunt.
type Options struct {
	Goal
	Length  int    // No unchanged text is longer.
	Letters string // None of them is 0.
	Jobs    int
	Seed    uint64
	Memory  int64 // bytes, about
}

// Hunter holds the state of a hunt. The texts that it passes through depend only on its goal, length, letters, seed and
// memory, and on the calls to it.
type Hunter struct {
	Options
	aim        int
	mostStates int
	front      Front[*Find]
	workers    []*worker
	expansions []expansion
	runs       int
	beam       *beam
	work       int64
	rivals     []*Find
}

// WorkerBytes is about what each core needs for texts of a length: two buffers, and the borders of a scan.
func WorkerBytes(length int) int64 { return 8*int64(length) + 1<<20 }

// New returns a hunter that has not yet tried any text.
func New(options Options) *Hunter {
	h := &Hunter{Options: options, aim: options.Length, beam: &beam{}}
	h.mostStates = int(min(widest, max(firstWidth, options.Memory/bytesPerState)))
	h.expansions = make([]expansion, statesPerTask*tasksPerStep*h.Jobs)
	for range h.Jobs {
		h.workers = append(h.workers, h.newWorker())
	}
	return h
}

// Front returns the records so far. It is valid until the next step.
func (h *Hunter) Front() Front[*Find] { return h.front }

// TakeRivals returns the records of each run that has ended since the last call, if z_end is above the line. A text
// with a slightly smaller z_e may well have a larger z_end.
func (h *Hunter) TakeRivals() []*Find {
	rivals := h.rivals
	h.rivals = nil
	return rivals
}

// Work adds up rough nanoseconds.
func (h *Hunter) Work() int64 { return h.work }

// AimAt makes the later runs look only for texts up to a length.
func (h *Hunter) AimAt(length int) { h.aim = max(1, min(h.aim, length)) }

// Adopt takes a text from outside, with an LZ-End parsing of it. Later runs may go on from a part of it.
func (h *Hunter) Adopt(text []byte, phrases parsing.Parsing, edit change.Edit[byte]) *Find {
	find := &Find{recipe: recipe{h.movesFor(text, phrases), edit}}
	w := h.workers[0]
	w.load(find.recipe, &state{})
	find.Mark, _ = w.measure(move{})
	if w.below == nil {
		find.Below = len(find.moves) // The empty move is no phrase.
	}
	h.front.Offer(find)
	return find
}

// Step expands some states, which mostly takes milliseconds. If ctx ends, it leaves them for the next step.
func (h *Hunter) Step(ctx context.Context) {
	if h.beam.isOver() {
		h.rivals = append(h.rivals, h.beam.front...)
		h.beam = h.nextRun()
	}
	b := h.beam
	states := b.level[b.expanded:min(len(b.level), b.expanded+len(h.expansions))]
	parallel.Each((len(states)+statesPerTask-1)/statesPerTask, h.Jobs, func(worker, task int) {
		w := h.workers[worker]
		for i := task * statesPerTask; i < min(len(states), (task+1)*statesPerTask) && ctx.Err() == nil; i++ {
			w.source.Seed(b.seed, uint64(b.depth)<<32+uint64(b.expanded+i))
			w.expand(ctx, states[i], &b.plan, &h.expansions[i])
		}
	})
	if ctx.Err() != nil {
		return
	}
	for _, done := range h.expansions[:len(states)] {
		offer(&h.front, done.records)
		if h.Above == ZEnd {
			offer(&b.front, done.children)
		}
		h.work += done.work
		b.take(done.children)
	}
}

func offer(front *Front[*Find], children []child) {
	for _, c := range children {
		if front.Admits(c.Mark) {
			front.Offer(&Find{c.Mark, c.parent.with(c.move)})
		}
	}
}
