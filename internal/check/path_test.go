package check

import (
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCheapestPathsAgainstEveryPhrase(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		n := 2 + random.Int32N(150)
		var rectangles []rectangle
		for range random.IntN(80) {
			corners := []int32{random.Int32N(n), random.Int32N(n), random.Int32N(n), random.Int32N(n)}
			slices.Sort(corners)
			rectangles = append(rectangles,
				rectangle{corners[0], corners[1], corners[2] + 1, corners[3] + 1, random.Int32N(4*Unit) - Unit})
		}
		g := graph{length: n, batches: slices.Values(inBatches(random, n, rectangles))}
		for range random.IntN(5) {
			s := random.Int32N(n - 1)
			g.windows = append(g.windows, WindowLine{s, s + 2 + random.Int32N(n-1-s)})
		}
		whole, err := g.cheapestPaths(t.Context())
		require.NoError(t, err)
		require.Equal(t, costsByEveryPhrase(g)[n], whole.at(n))
		for _, g := range g.bothWays() {
			got, err := g.cheapestPaths(t.Context())
			require.NoError(t, err)
			want := costsByEveryPhrase(g)
			require.Equal(t, want[n], got.at(n))
			for e, cost := range want {
				require.LessOrEqual(t, got.at(int32(e)), cost)
			}
		}
	}
}

// inBatches gives some rectangles sooner than it must.
func inBatches(random *rand.Rand, n int32, rectangles []rectangle) (batches []batch) {
	for last := int32(0); last < n; {
		last = min(n, last+random.Int32N(40))
		batches = append(batches, batch{last: last})
	}
	for _, r := range rectangles {
		at := slices.IndexFunc(batches, func(b batch) bool { return b.last >= r.firstEnd })
		at = max(0, at-random.IntN(2))
		batches[at].rectangles = append(batches[at].rectangles, r)
	}
	return batches
}

func allRectangles(g graph) (all []rectangle) {
	for b := range g.batches {
		all = append(all, b.rectangles...)
	}
	return all
}

func costsByEveryPhrase(g graph) []int64 {
	rectangles := allRectangles(g)
	costs := make([]int64, g.length+1)
	for e := int32(1); e <= g.length; e++ {
		costs[e] = math.MaxInt64
		for s := range e {
			cost := costs[s] + Unit
			for _, r := range rectangles {
				if r.firstStart <= s && s <= r.lastStart && r.firstEnd <= e && e <= r.lastEnd {
					cost += int64(r.amount)
				}
			}
			if !slices.ContainsFunc(g.windows, func(w WindowLine) bool { return s <= w.S && w.E <= e }) {
				costs[e] = min(costs[e], cost)
			}
		}
	}
	return costs
}

func TestWideSymbolsOccurOnlyWhole(t *testing.T) {
	f, err := newFinder(Text{Problem: Problem{Length: 5}, Numbers: []int32{0x100, 0x001, 0x101, 0x100, 0x101}})
	require.NoError(t, err)
	require.ElementsMatch(t, []int32{3, 5}, f.ends(2, 3, 5))
	require.Equal(t, int32(1), f.agreement(0, 3, 2))
}

func TestTheCheckerKeepsToItsCores(t *testing.T) {
	f, err := newFinder(Text{Cores: 1})
	require.NoError(t, err)
	var busy atomic.Int32
	require.NoError(t, f.inParallel(t.Context(), 1000, func(int) error {
		defer busy.Add(-1)
		if busy.Add(1) > 1 {
			return errors.New("two cores are at work")
		}
		runtime.Gosched()
		return nil
	}))
}
