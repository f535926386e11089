package lagrange

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/internal/testenv/oracle"
	"github.com/lzend/lzend/internal/texts/families"
	"github.com/lzend/lzend/parsing"
)

// atRandomPrices has constraints that no search would choose.
func atRandomPrices(t *rapid.T, x *index.Index, constraints, workers int) *Relaxation {
	r := New(x, Resources{Team: testenv.Team(workers)})
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	scale := rapid.SampledFrom([]float32{0.1, 1, highestPrice}).Draw(t, "scale")
	for range constraints {
		s := random.Int32N(x.N - 1)
		a := min(s+x.ShortestCopy()+random.Int32N(1+random.Int32N(x.Furthest(s)-s+1)), x.N-x.Explicit)
		b := min(a+random.Int32N(1+random.Int32N(x.N)), x.N-x.Explicit)
		r.add(ranges.New(x, ranges.Extent{S: s, A: a, B: b}).AsStair(x, a+random.Int32N(b-a+1)),
			price{mean: scale * random.Float32()}, nil)
	}
	for e := int32(1); e <= x.N; e++ {
		r.addWindow(x, e)
	}
	r.renew(0)
	return r
}

func untrimmedCost(r *Relaxation) int64 {
	v := r.newEvaluator()
	cost, _ := v.cheapestPath(v.stretches(r.path), r.workspaces, nil)
	return cost
}

func TestNoPricesGiveABoundAboveTheOptimum(t *testing.T) {
	testenv.Check(t, 1000, func(t *rapid.T) {
		text, x := drawIndex(t, 28)
		r := atRandomPrices(t, x, rapid.IntRange(0, 12).Draw(t, "constraints"), 1)
		require.LessOrEqual(t, paths.Cost(untrimmedCost(r)).Phrases(), oracle.Optimum(text, int(x.Explicit)))
	})
}

// cheapestByDefinition tries every phrase against every rectangle.
func cheapestByDefinition(r *Relaxation) int64 {
	x := r.index
	accounts := r.newEvaluator().accounts
	var rectangles []paths.Rectangle
	for id, c := range r.constraints {
		rectangles = append(rectangles, c.Rectangles(x, int32(id))...)
	}
	costs := make([]int64, x.N+1)
	for e := int32(1); e <= x.N; e++ {
		open := slices.DeleteFunc(slices.Clone(rectangles), func(q paths.Rectangle) bool {
			return e < q.FirstEnd || e > q.LastEnd
		})
		costs[e] = math.MaxInt64
		for s := e - x.Longest(e); s < e; s++ {
			cost := costs[s] + paths.Unit
			for _, q := range open {
				cost += int64(accounts[q.Account] * flat.Count(q.Holds(s, e)))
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
		require.Equal(t, cheapestByDefinition(r), untrimmedCost(r))
	})
}

func drawHistory(t *rapid.T) *index.Index {
	var text bytes.Buffer
	history := families.History{Copies: 24, Edits: 16, Seed: rapid.Uint64().Draw(t, "history")}
	require.NoError(t, history.Write(&text, []byte(families.Prose)))
	return testenv.Index(t, text.String(), testenv.Variants().Draw(t, "variant"))
}

func undividedCost(v *evaluator) int64 {
	v.resources.Team = pace.Alone
	cost, _ := v.cheapestPath([]paths.Stretch{{Owned: paths.Span{First: 1, Last: v.index.N}, To: v.index.N}},
		make([]workspace, 1), nil)
	return cost
}

func TestAStreamFindsTheCheapestPathWhereverItsSegmentsEnd(t *testing.T) {
	testenv.Check(t, 300, func(t *rapid.T) {
		_, x := drawIndex(t, 200)
		r := atRandomPrices(t, x, rapid.IntRange(0, 40).Draw(t, "constraints"), 1)
		want := paths.Cost(cheapestByDefinition(r))
		v := r.newEvaluator()
		stream := paths.Stream{Windows: v.windows, Accounts: v.accounts, Useful: func(_, _ int32) {}}
		for done := int32(0); done < x.N; {
			to := rapid.Int32Range(done+1, x.N).Draw(t, "to")
			for id, c := range r.constraints {
				for _, q := range c.Rectangles(x, int32(id)) {
					if done < q.FirstEnd && q.FirstEnd <= to {
						stream.Rectangles = append(stream.Rectangles, q)
					}
				}
			}
			require.True(t, stream.Advance(to, pace.Unlimited))
			done = to
		}
		require.Equal(t, want, stream.Cost())

		whole, finished := v.stream(stream.Useful)
		require.True(t, finished)
		require.Equal(t, want, whole)
	})
}

func TestSectionsNeverRaiseTheCost(t *testing.T) {
	exact := 0
	testenv.Check(t, 12, func(t *rapid.T) {
		r := atRandomPrices(t, drawHistory(t), 300, rapid.IntRange(3, 4).Draw(t, "workers"))
		require.Greater(t, len(r.newEvaluator().stretches(r.path)), 1)
		divided := untrimmedCost(r)
		undivided := undividedCost(r.newEvaluator())
		require.LessOrEqual(t, divided, undivided)
		exact += int(flat.Count(divided == undivided))
	})
	require.Positive(t, exact)
}

func TestAnEvaluationThatTrimsIsNoDearerThanItsFinalPrices(t *testing.T) {
	trimmed := 0
	testenv.Check(t, 12, func(t *rapid.T) {
		x := drawHistory(t)
		r := atRandomPrices(t, x, 300, 4)
		v := r.newEvaluator()
		stretches := v.stretches(r.path)
		before := slices.Clone(v.accounts)
		v.resources.Team = pace.Alone // for several batches
		cost, _ := v.cheapestPath(stretches, r.workspaces[:1], newTrimmer(r.pool, v))
		require.LessOrEqual(t, cost, undividedCost(v))
		trimmed += int(flat.Count(!slices.Equal(before, v.accounts)))
	})
	require.Positive(t, trimmed)
}

func drawIndex(t *rapid.T, longest int) (string, *index.Index) {
	text := "aa" + oracle.Repetitive(longest).Draw(t, "text")
	return text, testenv.DrawIndex(t, testenv.Text(t, text), rapid.IntRange(0, 1).Draw(t, "explicit"))
}

func TestListingInPartsGivesTheSameCost(t *testing.T) {
	testenv.Check(t, 12, func(t *rapid.T) {
		r := atRandomPrices(t, drawHistory(t), 300, 4)
		v := r.newEvaluator()
		stretches := v.stretches(r.path)
		v.listing.room = 0
		v.resources.Team = pace.Alone // for several batches
		cost, _ := v.cheapestPath(stretches, r.workspaces[:1], nil)
		require.Positive(t, v.listing.from)
		require.Equal(t, untrimmedCost(r), cost)
	})
}

func manyVersions(t *testing.T) *index.Index {
	t.Helper()
	var text bytes.Buffer
	require.NoError(t, families.History{Copies: 300, Edits: 1}.Write(&text, []byte(families.Prose)))
	return testenv.Index(t, text.String(), parsing.End)
}

func TestDoubtMakesEvaluationsOfAHistorySmaller(t *testing.T) {
	x := manyVersions(t)
	itemsAt := func(doubt float64) (items int) {
		r := New(x, Resources{Team: pace.Alone})
		r.SetDoubt(doubt)
		for r.Steps() < 200 && r.Ascend() {
			items = r.Evaluate(0).Items
		}
		return items
	}
	require.Less(t, 3*itemsAt(0.05), 2*itemsAt(0))
}

func TestAnEvaluationCountsTheSuppliesThatItSkips(t *testing.T) {
	r := New(manyVersions(t), Resources{Team: pace.Alone})
	r.SetDoubt(0.05)
	for r.Steps() < 100 && r.Ascend() {
		r.Evaluate(0)
	}
	r.slightPrice = 1
	skipping := r.Evaluate(0)
	r.slightPrice = 0
	whole := r.Evaluate(0)
	require.Zero(t, whole.Skipped)
	require.Less(t, skipping.Items, whole.Items)
	require.InEpsilon(t, whole.Items-skipping.Items, skipping.Skipped, 0.5)
}
