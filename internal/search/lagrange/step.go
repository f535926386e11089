package lagrange

import (
	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/paths"
)

// A step finds the cheapest path and moves each price by how far the path violates its constraint,
// which is a subgradient. Steps see only the working supplies, a few for each constraint, so they
// cost the same however often a string occurs.

const (
	// leastShare is the share of an end below which it is forgotten.
	leastShare = 0.01

	workPerPrice  = 10
	pricesInATask = 1 << 14
)

// stepper moves the prices of a pool.
type stepper struct {
	*pool
	trail
	index     *index.Index
	resources Resources

	sections   []*section
	workspaces []workspace
	accounts   []int32 // by constraint: its price, and the negative
}

// trail holds the state that the steps have reached.
type trail struct {
	steps      int32
	path       []int32       // the last cheapest one
	pathShares []float32     // by end of the path
	violations []int32       // by constraint: its demand less its supplies, on the path
	recentEnds bitset.Sparse // of the paths since the last separation
}

// layoutBytes counts the workspaces too, each of which holds about as much as the largest section.
func (t *stepper) layoutBytes() (bytes int64) {
	largest := int64(0)
	for _, s := range t.sections {
		bytes += bytesPerNode * int64(len(s.Firsts))
		largest = max(largest, bytesPerNode*int64(len(s.Firsts))+bytesPerRectangle*int64(len(s.Rectangles)))
	}
	return bytes + largest*int64(min(len(t.workspaces), len(t.sections)))
}

// latestShares lists those that are not nearly zero, by position.
func (t *stepper) latestShares() []paths.Share {
	size := int32(0) // They are counted first, since this can be the largest list of all.
	for _, s := range t.sections {
		for _, value := range s.shares {
			size += flat.Count(value >= leastShare)
		}
	}
	shares := make([]paths.Share, 0, size)
	for _, s := range t.sections {
		shares = s.appendShares(shares)
	}
	return shares
}

func (s *section) appendShares(shares []paths.Share) []paths.Share {
	for i, value := range s.shares {
		if value >= leastShare && s.Owned.Has(s.Last(int32(i))) {
			shares = append(shares, paths.Share{Position: s.Last(int32(i)), Value: value})
		}
	}
	return shares
}

func (t *stepper) layOut() bool {
	if !t.resources.Pace(t.renew(t.steps)) {
		return false
	}
	shares := t.latestShares()
	sample := make([]int32, 0, len(t.working)/paths.SampleEvery+1)
	for i := 0; i < len(t.working); i += paths.SampleEvery {
		sample = append(sample, t.working[i].First)
	}
	stretches := paths.Divide(t.index, t.path, t.windows, sample, t.resources.Size())
	for len(t.sections) < len(stretches) {
		t.sections = append(t.sections, &section{})
	}
	clear(t.sections[len(stretches):])
	t.sections = t.sections[:len(stretches)]
	t.accounts = accountsAt(t.accounts, t.prices, func(p *price) float32 { return p.now })
	t.violations = flat.Resized(t.violations, len(t.prices))
	return t.resources.Each(len(stretches), func(worker, i int) int {
		t.sections[i].Stretch = stretches[i]
		return t.layOutSection(&t.workspaces[worker], t.sections[i], shares)
	})
}

func (t *stepper) layOutSection(w *workspace, s *section, shares []paths.Share) (work int) {
	w.Rectangles = w.Rectangles[:0]
	w.addDemands(s.Stretch, t.constraints, t.index.Explicit, nil)
	for _, supply := range flat.Between(t.working, s.From+1, s.To, supplyPosition) {
		w.Rectangles = supply.AppendTo(w.Rectangles, &t.constraints[supply.Constraint].Extent, t.index.Explicit)
	}
	shares = flat.Between(shares, s.From+1, s.To, func(share paths.Share) int32 { return share.Position })
	work = w.LayOut(&s.Layout, s.From, s.To, t.windows, shares)
	s.shares = flat.Resized(s.shares, int(s.Size()))
	clear(s.shares)
	for _, share := range shares {
		s.shares[w.NodeAt(&s.Layout, share.Position)] = share.Value
	}
	return work
}

func accountsAt(accounts []int32, prices []price, value func(*price) float32) []int32 {
	accounts = flat.Resized(accounts, 2*len(prices))
	for id := range prices {
		accounts[2*id] = int32(value(&prices[id]) * paths.Unit)
		accounts[2*id+1] = -accounts[2*id]
	}
	return accounts
}

func (t *stepper) step(move stride) bool {
	swept := t.resources.Each(len(t.sections), func(worker, i int) int {
		w := &t.workspaces[worker]
		s := t.sections[i]
		work := w.Sweep(&s.Layout, t.accounts)
		w.follow(s, move.meanWeight)
		s.charged = s.charged[:0]
		for _, hit := range w.hits(&s.Layout, s.Owned) {
			s.charged = append(s.charged, s.Rectangles[hit].Account)
		}
		return work
	})
	if !swept {
		return false
	}
	t.steps++
	t.path = t.path[:0]
	t.pathShares = t.pathShares[:0]
	clear(t.violations)
	for _, s := range t.sections {
		t.path = append(t.path, s.path...)
		t.pathShares = append(t.pathShares, s.pathShares...)
		for _, e := range s.path {
			t.recentEnds.Add(e)
		}
		for _, account := range s.charged {
			t.violations[account>>1] += 1 - 2*(account&1)
		}
	}
	return t.resources.Each(len(t.prices)/pricesInATask+1, func(_, i int) int {
		from, to := i*pricesInATask, min(len(t.prices), (i+1)*pricesInATask)
		for id := from; id < to; id++ {
			paid := t.prices[id].move(t.violations[id], t.steps, &move)
			t.accounts[2*id] = paid
			t.accounts[2*id+1] = -paid
		}
		return workPerPrice * (to - from)
	})
}
