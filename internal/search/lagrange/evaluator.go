package lagrange

import (
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
)

// An evaluator lays out stretches of the text with all supplies of the constraints that have a price.
// In a collection those are many, so no layout is kept.

const workPerSupply = 50

type evaluator struct {
	index       *index.Index
	resources   Resources
	constraints []ranges.Constraint
	accounts    []int32
	windows     paths.Windows
	listing     *listing
	isTrial     bool            // The listing lacks the later supplies of some constraints.
	working     []ranges.Supply // A trial takes these too.
}

func (v *evaluator) priced() (ids []int32) {
	for id := range int32(len(v.constraints)) {
		if v.accounts[2*id] > 0 {
			ids = append(ids, id)
		}
	}
	return ids
}

// occurrenceEnds is where an occurrence may end whose range starts in one of some stretches.
func (v *evaluator) occurrenceEnds(stretches ...paths.Stretch) paths.Span {
	ends := paths.Span{First: v.index.N}
	for _, s := range stretches {
		ends.First = min(ends.First, max(1, s.From+1-ranges.MostStairOccurrences*v.index.Explicit))
		ends.Last = max(ends.Last, s.To)
	}
	return ends
}

// stretches divides the text at the ends of a path.
func (v *evaluator) stretches(path []int32) []paths.Stretch {
	return paths.Divide(v.index, path, v.windows, v.listing.sample(), v.resources.Size())
}

// draw puts the rectangles of a stretch into a workspace. It returns nil if it was stopped.
func (v *evaluator) draw(w *workspace, where paths.Stretch, working pace.Func) *paths.Workspace {
	w.Rectangles = w.Rectangles[:0]
	w.addDemands(where, v.constraints, v.index.Explicit, v.accounts)
	for _, s := range flat.Between(v.working, where.From+1, where.To, supplyPosition) {
		c := &v.constraints[s.Constraint].Extent
		if v.accounts[2*s.Constraint] > 0 && c.A-c.S+s.Start > v.listing.lastOf(s.Constraint) {
			w.Rectangles = s.AppendTo(w.Rectangles, c, v.index.Explicit)
		}
	}
	work := 0
	finished := v.listing.each(v.occurrenceEnds(where), func(o occurrence, place int) bool {
		c := &v.constraints[o.constraint].Extent
		if s := c.SupplyAt(v.index, o.end, place, o.constraint); where.From < s.First && s.First <= where.To {
			w.Rectangles = s.AppendTo(w.Rectangles, c, v.index.Explicit)
		}
		work += workPerSupply
		return working.NowAndThen(&work)
	})
	if !finished || !working(work) {
		return nil
	}
	return &w.Workspace
}

// takenSupply is a supply that the cheapest path earns from.
type takenSupply struct{ constraint, first int32 }

// cheapestPath goes through the stretches, a few at a time. The trimmer may be nil.
func (v *evaluator) cheapestPath(
	stretches []paths.Stretch, workspaces []workspace, trimmer *trimmer,
) (cost int64, finished bool) {
	total := paths.Evaluation{Team: v.resources, Windows: v.windows, Accounts: v.accounts}
	for batch := range slices.Chunk(stretches, stretchesAtOnce*len(workspaces)) {
		taken := make([][]takenSupply, len(batch))
		total.Draw = func(worker, i int) *paths.Workspace {
			return v.draw(&workspaces[worker], batch[i], v.resources.Inside(worker))
		}
		total.Read = func(worker, i int) int {
			taken[i] = v.takenIn(&workspaces[worker], batch[i])
			return 0
		}
		if !v.listing.cover(v.occurrenceEnds(batch...), v.resources) || !total.Add(batch) {
			return 0, false
		}
		for i := 0; i < len(batch) && trimmer != nil; i++ {
			trimmer.trim(batch[i].Owned, taken[i], batch[len(batch)-1].To)
		}
	}
	return total.Cost, true
}

func (v *evaluator) takenIn(w *workspace, where paths.Stretch) (taken []takenSupply) {
	for _, hit := range w.hits(&w.Layout, where.Owned) {
		if r := w.Layout.Rectangles[hit]; v.accounts[r.Account] < 0 {
			taken = append(taken, takenSupply{r.Account / 2, w.Layout.Firsts[r.FirstEnd]})
		}
	}
	return taken
}
