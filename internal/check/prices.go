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
	bytesPerSupply = 40
)

// rectangle is the phrases that start and end within these positions, and what each of them pays.
// Its last start is before its first end.
type rectangle struct{ firstStart, lastStart, firstEnd, lastEnd, amount int32 }

type graph struct {
	length     int32
	windows    []WindowLine
	rectangles iter.Seq[rectangle]
	toll       int64 // what every path pays
}

// supply is an earlier occurrence, which stops at a position, and how far the text after it agrees.
type supply struct{ stop, last int32 }

// newGraph checks the windows, and finds the supplies of each range.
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
	supplies := make([][]supply, len(c.Ranges))
	var total atomic.Int64
	err = f.inParallel(ctx, len(c.Ranges), func(i int) error {
		r := c.Ranges[i]
		ends := f.ends(r.S, r.A, r.S)
		if r.Stair {
			slices.Sort(ends)
		}
		supplies[i] = make([]supply, len(ends))
		for k, j := range ends {
			supplies[i][k] = supply{j, j + f.agreement(j, r.A, min(r.B-r.A, r.S-j))}
		}
		return allowSupplies(total.Add(int64(len(ends))), int64(len(ends)), explicit)
	})
	if err != nil {
		return graph{}, err
	}
	cuts, err := deriveCuts(ctx, c, supplies, total.Load())
	if err != nil {
		return graph{}, err
	}
	return graph{length: c.Length, windows: c.Windows, toll: cuts.toll, rectangles: func(yield func(rectangle) bool) {
		for i, r := range c.Ranges {
			if r.Price > 0 && !r.rectangles(supplies[i], explicit, yield) {
				return
			}
		}
		for _, r := range cuts.rectangles {
			if !yield(r) {
				return
			}
		}
	}}, nil
}

func allowSupplies(total, added int64, explicit int32) error {
	if total > mostSupplies {
		return fmt.Errorf("its ranges and cuts have more than the limit of %d supplies and rectangles", mostSupplies)
	}
	if total>>20 == (total-added)>>20 {
		return nil
	}
	if err := memory.Check(total * bytesPerSupply << explicit); err != nil {
		return fmt.Errorf("checking it %w", err)
	}
	return nil
}

// rectangles yields the demand and the supplies of a range. Those of a stair must be given in the text's order.
func (r Range) rectangles(supplies []supply, explicit int32, yield func(rectangle) bool) bool {
	going := true
	rise := int32(0)
	for k, j := range supplies {
		if r.Stair {
			rise = int32(k)
		}
		start := j.stop - (r.A - r.S)
		first := j.stop + rise
		if start+1 < first && first <= j.last { // a phrase that starts after the occurrence does, and ends in its range
			going = going && yield(rectangle{start + 1, first - 1, first, j.last, -r.Price})
		}
		if explicit > 0 && rise == 0 { // or any other that ends where the occurrence does
			going = going && yield(rectangle{0, start, first, first, -r.Price})
		}
	}
	if r.A+rise <= r.B { // the demand
		going = going && yield(rectangle{0, r.S, r.A + rise + explicit, r.B + explicit, r.Price})
	}
	return going
}

// mirrored is the graph of the text read backwards, without the toll.
func (g graph) mirrored() graph {
	n := g.length
	windows := make([]WindowLine, len(g.windows))
	for i, w := range g.windows {
		windows[i] = WindowLine{n - w.E, n - w.S}
	}
	return graph{length: n, windows: windows, rectangles: func(yield func(rectangle) bool) {
		for r := range g.rectangles {
			if !yield(rectangle{n - r.lastEnd, n - r.firstEnd, n - r.lastStart, n - r.firstStart, r.amount}) {
				return
			}
		}
	}}
}

// checkForbidden makes sure that every path with an end at one of the positions costs more than a
// parsing below the bound can.
func (c *Certificate) checkForbidden(ctx context.Context, g graph, positions []int32) (err error) {
	if len(positions) == 0 {
		return nil
	}
	var costs [2]pathCosts
	graphs := [2]graph{g, g.mirrored()}
	for i := range graphs {
		if costs[i], err = graphs[i].cheapestPaths(ctx); err != nil {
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
