package check

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/lzend/lzend/internal/base/memory"
)

// A parsing is a path from 0 to the text's length. A phrase costs a unit, plus the price of each
// range whose demand it is, less the price of each range whose supply it is. A parsing that has a
// demand has a supply, so it costs at most a unit for each phrase.

const (
	mostSupplies   = 1 << 30
	bytesPerSupply = 6
	// A rectangle takes this much with its nodes and changes.
	bytesPerRectangle = 100

	// A batch has at least so many supplies, and one in sampleEvery of those is looked at to find where it ends.
	leastBatch  = 1 << 15
	sampleEvery = 64
)

// rectangle is the phrases that start and end within these positions, and what each of them pays.
// Its last start is before its first end.
type rectangle struct{ firstStart, lastStart, firstEnd, lastEnd, amount int32 }

// batch has rectangles. No later batch has one whose first end is at or before its last position.
type batch struct {
	last       int32
	rectangles []rectangle // They are valid until the next batch.
}

type graph struct {
	length  int32
	windows []WindowLine
	batches iter.Seq[batch] // The last goes up to the length.
	toll    int64           // what every path pays
}

// newGraph checks the windows, and finds the stops of each range: where its string's earlier occurrences end.
func newGraph(ctx context.Context, c *Certificate, f *finder) (graph, error) {
	explicit := c.explicit()
	err := f.inParallel(ctx, len(c.Windows), func(i int) error {
		if w := c.Windows[i]; len(f.ends(w.S, w.E-explicit, w.S)) > 0 {
			return fmt.Errorf("its window %d %d is false: that part of the text occurs earlier", w.S, w.E)
		}
		return nil
	})
	if err != nil {
		return graph{}, err
	}
	stops := make([][]int32, len(c.Ranges))
	var total atomic.Int64
	err = f.inParallel(ctx, len(c.Ranges), func(i int) error {
		r := c.Ranges[i]
		stops[i] = f.ends(r.S, r.A, r.S)
		return allowItems(total.Add(int64(len(stops[i]))), int64(len(stops[i])), bytesPerSupply)
	})
	if err != nil {
		return graph{}, err
	}
	cuts, err := deriveCuts(ctx, c, f, stops)
	return graph{c.Length, c.Windows, c.batches(f, stops, cuts.rectangles), cuts.toll}, err
}

// allowItems takes how many there are of a kind, and how many of those are new.
func allowItems(total, added, bytesEach int64) error {
	if total > mostSupplies {
		return fmt.Errorf("its ranges or cuts have more than the limit of %d supplies or rectangles", mostSupplies)
	}
	if total>>20 == (total-added)>>20 {
		return nil
	}
	return allowBytes(total * bytesEach)
}

func allowBytes(bytes int64) error {
	if err := memory.Check(bytes); err != nil {
		return fmt.Errorf("checking it %w", err)
	}
	return nil
}

// batches gives the demands and the cuts at once, and the supplies in the order of their stops. A batch has at least as
// many supplies as there are others, which each have to be looked at again.
func (c *Certificate) batches(f *finder, stops [][]int32, ofCuts []rectangle) iter.Seq[batch] {
	return func(yield func(batch) bool) {
		next := batch{rectangles: slices.Clone(ofCuts)}
		var priced []int
		var sample []int32
		skipped := 0
		for i, r := range c.Ranges {
			if r.Price > 0 {
				priced = append(priced, i)
				next.rectangles = r.appendDemand(next.rectangles, f, stops[i])
				for ; skipped < len(stops[i]); skipped += sampleEvery {
					sample = append(sample, stops[i][skipped])
				}
				skipped -= len(stops[i])
			}
		}
		slices.Sort(sample)
		given := make([]int, len(c.Ranges))
		for part := range slices.Chunk(append(sample, c.Length), max(leastBatch, len(next.rectangles))/sampleEvery) {
			next.last = part[len(part)-1]
			for _, i := range priced {
				from := given[i]
				for given[i] < len(stops[i]) && stops[i][given[i]] <= next.last {
					given[i]++
				}
				next.rectangles = c.Ranges[i].appendSupplies(next.rectangles, f, stops[i], from, given[i])
			}
			if !yield(next) {
				return
			}
			next.rectangles = next.rectangles[:0]
		}
	}
}

// rise is how far after its stop the range of the occurrence with so many others before it starts.
func (r Range) rise(before int) int32 {
	if r.Stair {
		return int32(max(0, before))
	}
	return 0
}

func (r Range) appendDemand(list []rectangle, f *finder, stops []int32) []rectangle {
	if rise := r.rise(len(stops) - 1); rise <= r.B-r.A {
		list = append(list, rectangle{0, r.S, r.A + rise + f.explicit(), r.B + f.explicit(), r.Price})
	}
	return list
}

// appendSupplies appends those of the stops from..to-1.
func (r Range) appendSupplies(list []rectangle, f *finder, stops []int32, from, to int) []rectangle {
	for k := from; k < to; k++ {
		stop := stops[k]
		start := stop - (r.A - r.S)
		agreed := f.agreement(stop, r.A, min(r.B-r.A, r.S-stop))
		rise := r.rise(k)
		// A phrase starts after the occurrence does, and ends in its range.
		if rise <= agreed && start+1 < stop+rise {
			list = append(list, rectangle{start + 1, stop + rise - 1, stop + rise, stop + agreed, -r.Price})
		}
		if f.explicit() > 0 && rise == 0 { // Or any other ends where the occurrence does.
			list = append(list, rectangle{0, start, stop, stop, -r.Price})
		}
	}
	return list
}

// bothWays returns the graph in one batch, and likewise that of the text read backwards, without the toll.
func (g graph) bothWays() [2]graph {
	n := g.length
	var forwards, backwards []rectangle
	for b := range g.batches {
		for _, r := range b.rectangles {
			forwards = append(forwards, r)
			backwards = append(backwards,
				rectangle{n - r.lastEnd, n - r.firstEnd, n - r.lastStart, n - r.firstStart, r.amount})
		}
	}
	windows := make([]WindowLine, len(g.windows))
	for i, w := range g.windows {
		windows[i] = WindowLine{n - w.E, n - w.S}
	}
	return [2]graph{
		{n, g.windows, slices.Values([]batch{{n, forwards}}), g.toll},
		{n, windows, slices.Values([]batch{{n, backwards}}), 0},
	}
}

// checkForbidden makes sure that every path with an end at one of the positions costs more than a
// parsing below the bound can.
func (c *Certificate) checkForbidden(ctx context.Context, g graph, positions []int32) (err error) {
	if len(positions) == 0 {
		return nil
	}
	var costs [2]pathCosts
	for i, way := range g.bothWays() {
		if costs[i], err = way.cheapestPaths(ctx); err != nil {
			return err
		}
	}
	for _, e := range positions {
		if costs[0].at(e)+costs[1].at(c.Length-e) <= c.affordable() {
			return fmt.Errorf("its instance forbids an end at %d, which its prices do not rule out", e)
		}
	}
	return nil
}

func (f *finder) inParallel(ctx context.Context, n int, work func(i int) error) error {
	const chunk = 64
	var next atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(cmp.Or(f.cores, runtime.GOMAXPROCS(0)), 1+n/chunk) {
		group.Go(func() (err error) {
			for from := 0; from < n && err == nil; {
				from = int(next.Add(chunk)) - chunk
				err = ctx.Err()
				for i := from; i < min(n, from+chunk) && err == nil; i++ {
					err = work(i)
				}
			}
			return err
		})
	}
	return group.Wait()
}
