package index

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/parallel"
)

const (
	// BytesPerSymbol bounds what New allocates for a text of bytes. Wider symbols take 4 more.
	BytesPerSymbol = 15
	// A text that is split takes at most this much for each symbol of its words, and for each block.
	bytesPerSpelt = 40
	bytesPerBlock = 48

	grain = 1 << 16 // of the loops that are spread over cores

	unlimited = math.MaxInt32
)

// Text is a sequence of symbols.
type Text interface {
	Len() int
	Slice(start, end int) []byte
	Ranks() []int32
}

// Options adjust New. The zero value uses all cores, and tells nobody.
type Options struct {
	Workers  int
	Progress func(part float64) // roughly how much is done
	// Allow, unless nil, is told about how many bytes the index will take at least, and may refuse them.
	Allow func(bytes int64) error
	// Splitting, unless nil, is followed whether it pays or not. It lets tests split any text.
	Splitting *Splitting
}

type builder struct {
	*Index
	options Options
	workers int
	stopped func() error
	// The present stage does the part of the work between these.
	stageFrom, stageTo float64
}

// New indexes a text whose phrases have so many explicit symbols. It refuses one that does not fit in the machine's
// memory, as soon as splitting shows that.
func New(ctx context.Context, text Text, explicit int, options Options) (*Index, error) {
	b := &builder{
		Index: &Index{N: int32(text.Len()), Explicit: int32(explicit)}, options: options, workers: options.Workers,
		stopped: ctx.Err,
	}
	if b.workers == 0 && b.N > grain {
		b.workers = runtime.GOMAXPROCS(0)
	}
	if data := text.Slice(0, text.Len()); len(data) == text.Len() {
		return build(b, data)
	}
	if err := b.allow(4 * int64(b.N)); err != nil {
		return nil, err
	}
	return build(b, text.Ranks())
}

// Bytes is about how much memory the index holds.
func (x *Index) Bytes() int64 {
	numbers := len(x.headAt) + 2*len(x.heads.first[0])*fanOut/(fanOut-1) + 3*len(x.repeats.starts)
	if b := x.blocks; b != nil {
		numbers += 4*len(b.heads) + 10*len(b.words) + 3*len(b.starts)
	}
	return 4*int64(numbers) + int64(len(x.repeats.short)) + int64(len(x.text.bytes))*int64(min(x.text.shift, 1))
}

func (b *builder) allow(bytes int64) error {
	if b.options.Allow != nil {
		if err := b.options.Allow(bytes); err != nil {
			return err
		}
	}
	if err := memory.Check(bytes); err != nil {
		return fmt.Errorf("%w for this machine: its index %w; take a prefix", ErrTooLong, err)
	}
	return nil
}

// stage is a step of the work, and about how much is done after it.
type stage struct {
	work func()
	done float64
}

func (b *builder) run(stages ...stage) (*Index, error) {
	for _, s := range stages {
		if err := b.stopped(); err != nil {
			return nil, err
		}
		b.stageTo = s.done
		s.work()
		b.tellWithin(1)
		b.stageFrom = s.done
	}
	return b.Index, nil
}

// tellWithin takes the part of the present stage that is done.
func (b *builder) tellWithin(part float64) {
	if b.options.Progress != nil {
		b.options.Progress(b.stageFrom + part*(b.stageTo-b.stageFrom))
	}
}

func (b *builder) inChunks(n int32, work func(from, to int32)) {
	if n <= grain {
		work(0, n)
		return
	}
	parallel.Chunks(int(n), grain, b.workers, func(from, to int) { work(int32(from), int32(to)) })
}

func build[T symbol](b *builder, text []T) (*Index, error) {
	b.text = spell(text)
	s, err := splitIfItPays(b, text)
	if err != nil {
		return nil, err
	}
	if s != nil {
		return buildInTwoLevels(&blockBuilder{builder: b, split: s}, text)
	}
	if err := b.allow(BytesPerSymbol * int64(b.N)); err != nil {
		return nil, err
	}
	b.firstBlock = b.N
	var all *sorted
	return b.run(stage{func() { all = sortSymbols(b, text) }, 0.78}, stage{func() {
		both := [...]*minima{&b.heads.first, &b.heads.shared}
		arrays := [...][]int32{all.order, all.shared}
		parallel.Each(len(both), b.workers, func(_, i int) { *both[i] = newMinima(arrays[i]) })
		b.measureHeads(all.order, all.scratch)
		b.listRepeats(all.scratch)
	}, 0.95}, stage{func() { b.invert(all) }, 1})
}

func (b *builder) invert(all *sorted) {
	b.inChunks(b.N, func(from, to int32) {
		for rank, e := range all.order[from:to] {
			all.scratch[e] = from + int32(rank)
		}
	})
	b.headAt = all.scratch
	b.headAt[0] = 0
}

// splitIfItPays returns nil for a text that is best a single block.
func splitIfItPays[T symbol](b *builder, text []T) (_ *split, err error) {
	how := b.options.Splitting
	if how == nil && b.N > grain {
		how = chooseSplitting(text)
	}
	if how == nil {
		return nil, nil
	}
	b.stageTo = 0.2
	isWanted := func(s *split, covered int32) bool {
		size := s.size + int64(covered-s.boundaries[len(s.wordOf)]) // The last block is open.
		blocks := int64(len(s.wordOf))
		if b.options.Splitting == nil && max(dictionaryPart*size, leastMeanBlock*blocks) > int64(b.N) {
			return false
		}
		b.tellWithin(float64(covered) / float64(b.N))
		if err = b.stopped(); err == nil {
			err = b.allow(bytesPerSpelt*size + bytesPerBlock*blocks)
		}
		return err == nil
	}
	s := splitText(text, *how, b.workers, isWanted)
	if s == nil || len(s.wordOf) < 2 || !isWanted(s, b.N) {
		return nil, err
	}
	b.stageFrom = b.stageTo
	return s, nil
}

func buildInTwoLevels[T symbol](b *blockBuilder, text []T) (*Index, error) {
	b.firstBlock = b.boundaries[1]
	b.blocks = &blocks{trigger: b.trigger}
	var words *sorted
	var lengths []int32
	return b.run(stage{func() {
		spelt, ends := spellWords(text, b.split)
		b.spelt = flat.NewFinder(ends)
		words = sortSymbols(b.builder, spelt)
	}, 0.6}, stage{func() {
		b.headAt = words.scratch
		b.headAt[0] = 0
		count := b.mergeHeads(words)
		b.heads.shared = newMinima(slices.Clone(words.shared[:count+1]))
		lengths = words.shared
		b.measureHeads(words.order[:count], lengths)
		words = nil
		b.sortAlphabetically()
		b.describeHeads(count)
	}, 0.75}, stage{b.sortBoundaries, 0.9}, stage{func() { b.listRepeats(lengths) }, 1})
}
