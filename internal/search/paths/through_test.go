package paths_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/testenv"
)

// graph has a node for each position, and phrases of up to some length.
type graph struct {
	length, longest int32
	rectangles      []paths.Rectangle
	accounts        []int32
}

func drawGraph(t *rapid.T) graph {
	return drawRectangles(t, graph{
		length: rapid.Int32Range(2, 150).Draw(t, "length"), longest: rapid.Int32Range(1, 100).Draw(t, "longest"),
	}, 30)
}

func drawRectangles(t *rapid.T, g graph, most int32) graph {
	for account := range rapid.Int32Range(0, most).Draw(t, "rectangles") {
		r := paths.Rectangle{Account: account, FirstEnd: rapid.Int32Range(1, g.length).Draw(t, "first end")}
		r.LastEnd = rapid.Int32Range(r.FirstEnd, g.length).Draw(t, "last end")
		r.LastStart = r.FirstEnd - rapid.Int32Range(1, r.FirstEnd).Draw(t, "gap")
		r.FirstStart = rapid.Int32Range(0, r.LastStart).Draw(t, "first start")
		g.rectangles = append(g.rectangles, r)
		g.accounts = append(g.accounts, rapid.Int32Range(-2*paths.Unit, 2*paths.Unit).Draw(t, "amount"))
	}
	return g
}

func (g graph) cost(s, e int32) int64 {
	cost := int64(paths.Unit)
	for _, r := range g.rectangles {
		if r.Holds(s, e) {
			cost += int64(g.accounts[r.Account])
		}
	}
	return cost
}

// cheapest tries every phrase.
func (g graph) cheapest() (to, from []int64) {
	to = slices.Repeat([]int64{math.MaxInt64}, int(g.length)+1)
	from = slices.Clone(to)
	to[0] = 0
	from[g.length] = 0
	for i := int32(1); i <= g.length; i++ {
		for size := int32(1); size <= min(i, g.longest); size++ {
			s := g.length - i
			to[i] = min(to[i], to[i-size]+g.cost(i-size, i))
			from[s] = min(from[s], g.cost(s, s+size)+from[s+size])
		}
	}
	return to, from
}

func (g graph) layOut() *paths.Layout {
	var windows []index.Window
	var shares []paths.Share
	for e := int32(1); e <= g.length; e++ {
		windows = append(windows, index.Window{End: e, Start: max(0, e-g.longest)})
		shares = append(shares, paths.Share{Position: e})
	}
	var layout paths.Layout
	draft := paths.Builder{Rectangles: slices.Clone(g.rectangles)}
	draft.LayOut(&layout, 0, g.length, paths.Windows{}.With(windows), shares)
	return &layout
}

func TestSlacksAreThoseOfTheCheapestPaths(t *testing.T) {
	const short, limit = 5, paths.Unit / 2
	testenv.Check(t, 200, func(t *rapid.T) {
		g := drawGraph(t)
		layout := g.layOut()
		var through paths.Through
		through.Sweep(layout, g.accounts)
		through.SweepBack(layout, g.accounts)
		to, from := g.cheapest()
		want := map[paths.Span]int64{}
		got := map[paths.Span]int64{}
		for e := int32(1); e <= g.length; e++ {
			require.Equal(t, to[e]+from[e]-from[0], through.ReducedCost(e))
			for s := max(0, e-min(short, g.longest)); s < e; s++ {
				if reduced := to[s] + g.cost(s, e) + from[e] - from[0]; reduced < limit {
					want[paths.Span{First: s, Last: e}] = reduced
				}
			}
		}
		through.ShortPhrases(layout, short, slices.Repeat([]int64{limit}, int(g.length)+1),
			func(s, e int32, reduced int64) {
				got[paths.Span{First: s, Last: e}] = reduced
			})
		require.Equal(t, want, got)
	})
}

// Long phrases over many nodes make the sweep keep sums from one node to the next.
func TestWideWindowsAreSweptExactly(t *testing.T) {
	testenv.Check(t, 40, func(t *rapid.T) {
		g := drawRectangles(t, graph{length: 400, longest: rapid.Int32Range(70, 400).Draw(t, "longest")}, 150)
		to, _ := g.cheapest()
		layout := g.layOut()
		var sweeper paths.Sweeper
		sweeper.Sweep(layout, g.accounts)
		require.Equal(t, to, sweeper.Costs)
	})
}
