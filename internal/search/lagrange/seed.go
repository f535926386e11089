package lagrange

import (
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/search/tune"
)

// Seeding gives the first constraints. In new text nearly all prices end up on strings that are rare, and that would be
// less rare with a symbol off either end. A path runs into each of those only once in many steps, so they are read off
// the index before the first step.

const (
	// A text of fewer phrases gets so many steps that seeds would only slow them.
	leastSeededPhrases = 10_000
	// A string is rare if an end is likely at up to this many of its earlier occurrences. With one more, the first
	// rounds take a fifth more memory, for what a few more steps find too. With one less they take half the time, and
	// later ones lag. That suits a text of hugePhrases or more, which gets few rounds.
	rareSupplies = 2
	hugePhrases  = 600_000
	// rareEarlier is how many earlier occurrences of any kind are looked at.
	rareEarlier = 128

	workPerSeededEnd = 150
	workPerSeed      = 150
)

// rareString is known by its start, and by how many earlier occurrences it has.
type rareString struct{ start, earlier int32 }

// seeder goes from one position to the next.
type seeder struct {
	end           int32
	rare, before  []rareString // that end there, and one symbol sooner
	likelySources []int32
}

// seed returns false if it was stopped.
func (f *separator) seed(path []int32) bool {
	x := f.index
	likely := positions.NearRepeatEnds(x)
	ends := likely.List()
	supplies := rareSupplies - int(flat.Count(len(path) >= hugePhrases))
	return f.gather(len(ends), path, func(w *widener, i int) {
		flat.ReadAhead(ends, i, x.Touch)
		if ends[i]+x.Explicit <= x.N {
			w.seedAt(ends[i], likely, supplies)
		}
	})
}

// seedAt shortens the longest repeat that ends at a position. Just before a further occurrence
// comes in, the string can lose no symbol on the left.
func (w *widener) seedAt(end int32, likely *bitset.Sparse, mostSupplies int) {
	x := w.index
	w.work += workPerSeededEnd
	w.moveTo(end)
	earlier := int32(0)
	longer := int32(0)
	walk := x.Walk(nil, end, end)
	for earlier < rareEarlier {
		j, shared := walk.Next(end)
		if shared == 0 {
			return
		}
		if length := max(shared+1, x.ShortestCopy()); length <= longer && len(w.likelySources) > 0 {
			found := rareString{end - length, earlier}
			w.rare = append(w.rare, found)
			if !slices.Contains(w.before, found) && x.Fits(found.start, end+x.Explicit) {
				w.keepSeed(found.start, end)
			}
		}
		earlier++
		longer = shared
		if likely.Has(j) || isFirst(x, j, shared) {
			if len(w.likelySources) == mostSupplies {
				return
			}
			w.likelySources = append(w.likelySources, j)
		}
	}
}

func isFirst(x *index.Index, end, length int32) bool { return x.Repeated(end) < length }

func (s *seeder) moveTo(end int32) {
	s.before, s.rare = s.rare, s.before[:0]
	s.likelySources = s.likelySources[:0]
	if s.end != end-1 {
		s.before = s.before[:0]
	}
	s.end = end
}

func (w *widener) keepSeed(s, a int32) {
	x := w.index
	from := len(w.supplies)
	c := ranges.New(x, ranges.Extent{S: s, A: a, B: x.Furthest(s) - x.Explicit})
	for _, j := range w.likelySources {
		if j <= s {
			w.supplies = append(w.supplies, c.SupplyAt(x, j, 0, 0))
		}
	}
	paid := float32(tune.SeedPrice) / float32(len(w.likelySources))
	w.found = append(w.found, finding{c, price{now: paid, mean: paid}, from, len(w.supplies)})
	w.work += workPerSeed
}
