package hunt

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/texts/change"
)

// This file expands a state: it tries moves on the state's text, and keeps the best few.

const (
	// A state tries so many moves at random, and then so many variations of its best few. With more of those and a
	// narrower beam, texts stay short and the ratios low.
	drawnMoves  = 30
	variedMoves = 30
	variedAmong = 4
	// This many of its children may enter the next level, and they try this many of its best moves again.
	mostChildren = 6
	mostHints    = 4

	workPerMove    = 250
	workPerPhrase  = 4
	symbolsPerWork = 40
)

// state is a text of the beam.
type state struct {
	recipe
	above, below reading
	hints        []move // These were its best moves, and may be good for its children too.
}

// child is a move from a state.
type child struct {
	parent *state
	move   move
	score  float64
	hash   uint64
	place  int32 // of its parent in the level
	Mark
}

// worker holds the texts of one state at a time.
type worker struct {
	*Hunter
	plain, changed []byte // They are the same buffer unless the goal has a change.
	loaded         recipe
	length         int32
	above, below   *gauge // The second is nil if the moves count.
	source         rand.PCG
	mover          mover
	best           []child
	work           int64
}

func (h *Hunter) newWorker() *worker {
	w := &worker{Hunter: h, plain: make([]byte, h.Length+1+2*wordSize)}
	w.changed = w.plain
	if h.Change != "" {
		w.changed = make([]byte, len(w.plain))
	}
	explicit := int32(h.Variant.Explicit())
	w.above = newGauge(h.Above, explicit, w.changed)
	if h.Below == ZE {
		w.below = newGauge(ZE, explicit, w.plain)
	}
	w.mover = mover{random: rand.New(&w.source), letters: h.Letters, explicit: h.copyExplicit(), overlaps: h.Below == Z}
	return w
}

// write puts a recipe's texts into the buffers. It rewrites only what differs from the last one.
func (w *worker) write(r recipe) {
	same := 0
	w.length = 0
	for same < min(len(r.moves), len(w.loaded.moves)) && r.moves[same] == w.loaded.moves[same] {
		w.length += r.moves[same].length()
		same++
	}
	kept := w.length
	for _, m := range r.moves[same:] {
		w.length = m.write(w.plain, w.length)
	}
	if w.below != nil {
		w.below.forget(kept)
	}
	if w.Change != "" {
		r.edit.Append(w.changed[:0], w.plain[:w.length])
		kept = 0
	}
	w.above.forget(kept)
	w.loaded = r
}

func (w *worker) changedLength(length int32) int32 {
	return length + int32(w.Change.Adds()-w.Change.Removes())
}

// load makes a state of a recipe that extends that of an earlier state.
func (w *worker) load(r recipe, earlier *state) *state {
	w.write(r)
	s := &state{recipe: r}
	if w.Change != change.Reverse {
		s.above = w.above.read(earlier.above, w.changedLength(w.length))
	}
	w.mover.length = w.length
	w.mover.stops = w.mover.stops[:0]
	if w.below != nil {
		s.below = w.below.read(earlier.below, w.length)
		for _, p := range s.below.phrases {
			w.mover.stops = append(w.mover.stops, p.end)
		}
	} else if w.Below == ZEnd {
		end := int32(0)
		for _, m := range r.moves {
			end += m.length()
			w.mover.stops = append(w.mover.stops, end)
		}
	}
	return s
}

// measure returns the mark of the loaded text after a move, and a hash of the texts.
func (w *worker) measure(m move) (mark Mark, hash uint64) {
	length := m.write(w.plain, w.length)
	switch w.Change {
	case "":
	case change.Reverse:
		w.loaded.edit.Append(w.changed[:0], w.plain[:length])
		w.above.forget(0)
		w.above.read(reading{}, 0)
	case change.Substitute, change.Insert, change.Delete:
		copy(w.changed[w.changedLength(w.length):], w.plain[w.length:length])
	}
	mark = Mark{int(length), Ratio{int(w.above.count(w.changedLength(length))), len(w.loaded.moves) + 1}}
	w.work += int64(workPerMove + workPerPhrase*mark.Above + int(m.copied)/symbolsPerWork)
	hash = w.above.lastHash
	if w.below != nil {
		mark.Below = int(w.below.count(length))
		hash += w.below.lastHash * goldenRatio
	}
	return mark, hash
}

// expansion is what has come of one state.
type expansion struct {
	children []child
	records  []child // These would be records on the front as it was before.
	work     int64
}

// expand tries the letters, the parent's best moves, some at random, and then variations of the best so far.
func (w *worker) expand(ctx context.Context, from child, plan *plan, into *expansion) {
	s := w.load(from.parent.with(from.move), from.parent)
	room := plan.aim - w.length
	w.mover.longest = room - flat.Count(w.mover.explicit)
	w.mover.usual = plan.usualCopy
	w.best = w.best[:0]
	w.work = 0
	into.records = into.records[:0]
	bar := w.front.UpTo(int(w.length))
	try := func(m move) {
		if m.length() > room || len(w.best) > 0 && ctx.Err() != nil {
			return
		}
		c := child{parent: s, move: m}
		c.Mark, c.hash = w.measure(m)
		c.score = plan.score(c.Mark)
		if c.Exceeds(bar) && w.front.Admits(c.Mark) {
			into.records = append(into.records, c)
		}
		w.keep(c)
	}
	first := int(w.mover.below(int32(len(w.Letters))))
	for i := range min(len(w.Letters), 3) {
		try(move{letter: w.Letters[(first+i)%len(w.Letters)]})
	}
	if w.mover.longest > 0 {
		w.tryCopies(from.parent.hints, try)
	}
	into.children = append(into.children[:0], w.best...)
	into.work = w.work + w.above.takeWork()
	for _, c := range w.best[:min(len(w.best), mostHints)] {
		if c.move.copied > 0 {
			s.hints = append(s.hints, c.move)
		}
	}
}

func (w *worker) tryCopies(hints []move, try func(move)) {
	for _, m := range hints {
		try(m)
	}
	for range drawnMoves {
		try(w.mover.draw())
	}
	for range variedMoves {
		try(w.mover.vary(w.best[w.mover.below(int32(min(variedAmong, len(w.best))))].move))
	}
}

// keep sorts a child in among the best, unless one of those has the same texts.
func (w *worker) keep(c child) {
	if len(w.best) == mostChildren && c.score <= w.best[mostChildren-1].score ||
		slices.ContainsFunc(w.best, func(other child) bool { return other.hash == c.hash }) {
		return
	}
	at := len(w.best)
	for at > 0 && w.best[at-1].score < c.score {
		at--
	}
	w.best = slices.Insert(w.best[:min(len(w.best), mostChildren-1)], at, c)
}
