package index

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/parallel"
)

const (
	// BytesPerSymbol bounds what New allocates for a text of bytes. Wider symbols take 4 more.
	BytesPerSymbol = 16

	grain = 1 << 16 // of the loops that are spread over cores
	// Below this length, comparing prefixes costs less than setting up the sorter.
	shortText   = 48
	sortingPart = 0.65 // of the time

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

	splitting *splitting // lets tests sort any text by blocks
}

// Need is about how many bytes New allocates.
func Need(text Text) int64 {
	if len(text.Slice(0, text.Len())) == text.Len() {
		return BytesPerSymbol * int64(text.Len())
	}
	return (BytesPerSymbol + 4) * int64(text.Len())
}

// New indexes a text whose phrases have so many explicit symbols. It refuses one that does not fit
// in the machine's memory.
func New(ctx context.Context, text Text, explicit int, options Options) (*Index, error) {
	if err := memory.Check(Need(text)); err != nil {
		return nil, fmt.Errorf("%w for this machine: its index %w; take a prefix", ErrTooLong, err)
	}
	b := builder{
		Index: &Index{N: int32(text.Len()), Explicit: int32(explicit)}, workers: options.Workers,
		splitting: options.splitting,
	}
	if b.workers == 0 && b.N > grain {
		b.workers = runtime.GOMAXPROCS(0)
	}
	b.bytes = text.Slice(0, text.Len())
	if len(b.bytes) != text.Len() {
		b.bytes = nil
		b.wide = text.Ranks()
	}
	b.tell = options.Progress
	if b.tell == nil {
		b.tell = func(float64) {}
	}
	if b.splitting == nil && b.N > grain {
		b.splitting = new(usualSplitting(text.Len()))
	}
	b.takeArrays(memory.Large[int32](text.Len()), memory.Large[int32](text.Len()+1),
		memory.Large[int32](text.Len()+1))
	for _, stage := range [...]struct {
		work func(*builder)
		done float64
	}{{(*builder).sort, 0.78}, {(*builder).findMinima, 0.8}, {(*builder).findRepeats, 0.95}, {(*builder).invert, 1}} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		stage.work(&b)
		b.tell(stage.done)
	}
	return b.Index, nil
}

type builder struct {
	*Index
	workers    int
	splitting  *splitting // nil for a short text
	tell       func(part float64)
	byPosition []int32 // serves each stage in turn, and ends as the ranks
}

func (b *builder) inChunks(n int32, work func(from, to int32)) {
	if n <= grain {
		work(0, n)
		return
	}
	parallel.Chunks(int(n), grain, b.workers, func(from, to int) { work(int32(from), int32(to)) })
}

// takeArrays takes over three arrays, which must be all zero.
func (b *builder) takeArrays(order, shared, byPosition []int32) {
	b.order = minima{order}
	b.shared = minima{shared}
	b.byPosition = byPosition
}

// sort fills the order, and what neighbours in it share.
func (b *builder) sort() {
	if b.wide == nil && b.splitting != nil {
		if split := b.splitting.split(b.bytes); split != nil {
			b.sortByBlocks(split)
			memory.Recycle(int64(b.N))
			return
		}
	}
	b.sortByInducing()
	b.compareNeighbours()
}

func (b *builder) findMinima() {
	both := [...]*minima{&b.order, &b.shared}
	parallel.Each(len(both), b.workers, func(_, i int) { *both[i] = newMinima((*both[i])[0]) })
}

// sortByInducing ranks symbols by first occurrence, so that the order does not depend on their names.
func (b *builder) sortByInducing() {
	order := b.order[0]
	if b.wide != nil {
		sortPrefixes(reversed(b.wide, func(rank int32) int32 { return rank }), order, slices.Max(b.wide)+1, b.tell)
	} else {
		var ranks [256]int32
		distinct := int32(0)
		for _, c := range b.bytes {
			if ranks[c] == 0 {
				distinct++
				ranks[c] = distinct
			}
		}
		sortPrefixes(reversed(b.bytes, func(c byte) byte { return byte(ranks[c] - 1) }), order, distinct, b.tell)
	}
}

func reversed[T symbol](text []T, rank func(T) T) []T {
	out := memory.Large[T](len(text))
	for i, c := range text {
		out[len(text)-1-i] = rank(c)
	}
	return out
}

func sortPrefixes[T symbol](reversed []T, order []int32, alphabet int32, tell func(float64)) {
	if len(order) <= shortText {
		sortByInserting(reversed, order)
	} else {
		sortSuffixes(reversed, order, alphabet, func(part float64) { tell(sortingPart * part) })
	}
	for rank, suffix := range order {
		order[rank] = int32(len(order)) - suffix
	}
}

// sortByInserting takes the suffixes from the shortest on, so that two are ordered by their first
// symbols and then by the ranks of the rest.
func sortByInserting[T symbol](text []T, order []int32) {
	var ranks [shortText + 1]int32 // from 1; 0 for the empty suffix
	for p := int32(len(text)) - 1; p >= 0; p-- {
		at := int32(len(text)) - 1 - p
		for ; at > 0; at-- {
			q := order[at-1]
			if text[q] < text[p] || text[q] == text[p] && ranks[q+1] < ranks[p+1] {
				break
			}
			order[at] = q
		}
		order[at] = p
		for rank := at; rank < int32(len(text))-p; rank++ {
			ranks[order[rank]] = rank + 1
		}
	}
}

// compareNeighbours works in the text's order, in which the shared length falls by at most 1 from
// one position to the one before (Kasai et al.).
func (b *builder) compareNeighbours() {
	order := b.order[0]
	b.inChunks(b.N, func(from, to int32) {
		for rank := max(from, 1); rank < to; rank++ {
			b.byPosition[order[rank]] = order[rank-1]
		}
	})
	b.inChunks(b.N, func(from, to int32) {
		if b.wide != nil {
			shareWithNeighbours(b.wide, b.byPosition, from, to)
		} else {
			shareWithNeighbours(b.bytes, b.byPosition, from, to)
		}
	})
	shared := b.shared[0]
	b.inChunks(b.N, func(from, to int32) {
		for rank := from; rank < to; rank++ {
			shared[rank] = b.byPosition[order[rank]]
		}
	})
}

func shareWithNeighbours[T symbol](text []T, neighbours []int32, from, to int32) {
	shared := int32(0)
	for e := to; e > from; e-- {
		j := neighbours[e]
		limit := min(e, j)
		for shared = min(shared, limit); shared < limit && text[e-1-shared] == text[j-1-shared]; {
			shared++
		}
		neighbours[e] = shared
		shared = max(shared-1, 0)
	}
}

func (b *builder) invert() {
	b.inChunks(b.N, func(from, to int32) {
		for rank, e := range b.order[0][from:to] {
			b.byPosition[e] = from + int32(rank)
		}
	})
	b.rank = b.byPosition
	b.rank[0] = 0
}
