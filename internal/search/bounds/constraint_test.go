package bounds

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/families"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
)

func drawIndex(t *rapid.T, longest int) (string, *index.Index) {
	text := "aa" + oracle.Repetitive(longest).Draw(t, "text")
	x, err := index.New(context.Background(), testenv.Text(t, text), rapid.IntRange(0, 1).Draw(t, "explicit"), index.Options{})
	require.NoError(t, err)
	return text, x
}

func (r rectangle) holds(s, e int32) bool {
	return r.firstStart <= s && s <= r.lastStart && r.firstEnd <= e && e <= r.lastEnd
}

func (c extent) rectangles(x *index.Index, id int32) []rectangle {
	rectangles := []rectangle{c.demand(x.Explicit, id)}
	for _, supply := range c.supplies(x) {
		rectangles = c.appendSupply(rectangles, supply, x.Explicit, id)
	}
	return rectangles
}

func everyExtent(x *index.Index) (extents []extent) {
	for s := range x.N {
		for a := s + x.ShortestCopy(); a+x.Explicit <= x.N; a++ {
			for b := a; b+x.Explicit <= x.N; b++ {
				extents = append(extents, extent{s, a, b})
			}
		}
	}
	return extents
}

func TestEveryParsingSatisfiesEveryConstraint(t *testing.T) {
	demands := 0
	testenv.Check(t, 150, func(t *rapid.T) {
		text, x := drawIndex(t, 12)
		parsings := oracle.Parsings(text, int(x.Explicit))
		for _, c := range everyExtent(x) {
			rectangles := c.rectangles(x, 0)
			for _, ends := range parsings {
				var hits [2]int32
				s := int32(0)
				for _, e := range ends {
					for _, r := range rectangles {
						hits[r.account] += count(r.holds(s, e))
					}
					s = e
				}
				if demands += int(hits[0]); hits[0] > hits[1] {
					t.Fatalf("%v violates %+v", ends, c)
				}
			}
		}
	})
	require.Positive(t, demands)
}

// atRandomPrices has constraints that no search would choose.
func atRandomPrices(t *rapid.T, x *index.Index, constraints, workers int) *Relaxation {
	r, random := NewRelaxation(x, workers, func(int) bool { return true }), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	scale := rapid.SampledFrom([]float32{0.1, 1, highestPrice}).Draw(t, "scale")
	for range constraints {
		s := random.Int32N(x.N - 1)
		a := min(s+x.ShortestCopy()+random.Int32N(1+random.Int32N(x.Furthest(s)-s+1)), x.N-x.Explicit)
		b := min(a+random.Int32N(1+random.Int32N(x.N)), x.N-x.Explicit)
		r.constraints, r.prices = append(r.constraints, constraint{extent: extent{s, a, b}}), append(r.prices, price{mean: scale * random.Float32()})
	}
	for e := int32(1); e <= x.N; e++ {
		r.addWindow(e)
	}
	r.mergeWindows()
	r.setAccounts(func(p *price) float32 { return p.mean })
	require.True(t, r.listSupplies())
	r.proven, _ = r.cheapestPath(nil)
	return r
}

func TestNoPricesGiveABoundAboveTheOptimum(t *testing.T) {
	testenv.Check(t, 1000, func(t *rapid.T) {
		text, x := drawIndex(t, 28)
		r := atRandomPrices(t, x, rapid.IntRange(0, 12).Draw(t, "constraints"), 1)
		require.LessOrEqual(t, r.Bound(), oracle.Optimum(text, int(x.Explicit)))
	})
}

// cheapestByDefinition tries every phrase against every rectangle.
func cheapestByDefinition(r *Relaxation) int64 {
	x := r.index
	var rectangles []rectangle
	for id, c := range r.constraints {
		rectangles = append(rectangles, c.rectangles(x, int32(id))...)
	}
	costs := make([]int64, x.N+1)
	for e := int32(1); e <= x.N; e++ {
		open := slices.DeleteFunc(slices.Clone(rectangles), func(q rectangle) bool { return e < q.firstEnd || e > q.lastEnd })
		costs[e] = math.MaxInt64
		for s := e - x.Longest(e); s < e; s++ {
			cost := costs[s] + unit
			for _, q := range open {
				cost += int64(r.accounts[q.account] * count(q.holds(s, e)))
			}
			costs[e] = min(costs[e], cost)
		}
	}
	return costs[x.N]
}

func TestASweepFindsTheCheapestPath(t *testing.T) {
	testenv.Check(t, 25, func(t *rapid.T) {
		_, x := drawIndex(t, 700)
		r := atRandomPrices(t, x, 20, 1)
		require.Equal(t, cheapestByDefinition(r), r.proven)
	})
}

func TestSectionsNeverRaiseTheCost(t *testing.T) {
	exact := 0
	testenv.Check(t, 12, func(t *rapid.T) {
		var text bytes.Buffer
		history := families.History{Copies: 12, Edits: 12, Seed: rapid.Uint64().Draw(t, "history")}
		require.NoError(t, history.Write(&text, []byte(families.Prose)))
		x, err := index.New(context.Background(), testenv.Text(t, text.String()), rapid.IntRange(0, 1).Draw(t, "explicit"), index.Options{})
		require.NoError(t, err)
		r := atRandomPrices(t, x, 300, 4)
		require.Greater(t, len(r.divide(4, r.pricedSupplies)), 1)
		r.workers = 1
		undivided, _ := r.cheapestPath(nil)
		require.LessOrEqual(t, r.proven, undivided)
		exact += int(count(r.proven == undivided))
	})
	require.Positive(t, exact)
}
