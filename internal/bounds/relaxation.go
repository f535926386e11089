package bounds

import (
	"cmp"
	"math"
	"slices"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/parallel"
)

// The Lagrangian relaxation. A parsing is a path from 0 to n. Each range constraint gets a price of
// at least zero, paid by its demand and earned by each supply. A legal parsing pays no more than it
// earns, so whatever the prices are, the cheapest path costs no more than the optimum.
//
// A step finds the cheapest path and moves each price by how far the path violates its constraint.
// Steps see only the working supplies, a few for each constraint, so they cost the same however
// often a string occurs. Only prove.go, which sees all supplies, gives bounds.

const (
	highestPrice = 64
	tiny         = 1e-20 // keeps means from becoming denormal numbers, which are slow

	workPerNode, workPerRectangle, workPerPrice = 12, 12, 5
	layoutSweeps                                = 3 // laying out costs as much as so many sweeps
)

type price struct {
	now, mean, trend float32
	violation        int32
	born             int32 // the step
	idle             int32 // steps at zero
}

// Relaxation holds constraints, their prices, and the last cheapest path.
type Relaxation struct {
	index   *index.Index
	pace    Pace
	workers int

	constraints []constraint
	prices      []price
	known       map[extent]bool
	windows     []index.Window // in order; never changed in place
	newWindows  []index.Window

	sections   []*section
	laidOut    int     // the constraints that the sections have
	accounts   []int32 // by constraint: its price, and the negative
	path       []int32
	unsupplied []int32 // the path's ends with a demand and no supply
	marks      *index.Marks
	steps      int32
	seed       uint64
	shares     []Share // while there are no sections

	prover
	Illegal int
	Cost    float64
}

// NewRelaxation starts with no constraints. Its steps use so many goroutines.
func NewRelaxation(x *index.Index, workers int, pace Pace) *Relaxation {
	r := &Relaxation{index: x, pace: pace, workers: workers, known: map[extent]bool{}, windows: x.Windows(), marks: x.NewMarks()}
	for e := x.N; e > 0; e -= x.Longest(e) {
		r.path = append(r.path, e)
		r.addWindow(e)
	}
	slices.Reverse(r.path)
	return r
}

// Steps counts the steps so far.
func (r *Relaxation) Steps() int { return int(r.steps) }

// Shares estimates the fractional optimum: how often recent paths had an end at each position.
func (r *Relaxation) Shares() []Share {
	if r.sections == nil {
		return r.shares
	}
	var shares []Share
	least := float32(P("least", 0.01))
	for _, s := range r.sections {
		for i, value := range s.shares {
			if value >= least && s.owns(s.last(int32(i))) {
				shares = append(shares, Share{s.last(int32(i)), value})
			}
		}
	}
	return shares
}

// Ascend makes a round of steps, each smaller than the one before. It returns false if it was stopped.
func (r *Relaxation) Ascend() bool {
	age := float64(r.steps)
	size := P("size", 0.25) / math.Pow(1+age/P("tau", 50), P("pow", 1))
	return r.round(stride{
		size: float32(size), trendWeight: float32(1 / (P("t0", 4) + P("t1", 2)*math.Pow(age, P("tp", 0.5)))), bounce: float32(P("bounce", 1)),
		meanWeight: float32(1 / (4 + age/P("mem", 8))), shareWeight: float32(1 / (4 + age/P("smem", 8))),
	})
}

// round lays the constraints out anew, and makes some steps.
func (r *Relaxation) round(move stride) bool {
	if !r.pace(r.layOut()) {
		return false
	}
	steps, every := int(P("round", 16)), int(P("sep", 8))
	if r.steps < 16 {
		steps, every = 2, 2
	}
	for i := 1; i <= steps; i++ {
		work := r.step(move)
		if i%every == 0 {
			work += r.separate()
		}
		if r.sinceProof += work; !r.pace(work) {
			return false
		}
	}
	return true
}

func (r *Relaxation) layOut() (work int) {
	r.dropIdle()
	r.mergeWindows()
	shares := r.Shares()
	working := func(id int32) ([]span, bool) { return r.constraints[id].working, true }
	stretches := r.divide(r.workers, working)
	for len(r.sections) < len(stretches) {
		r.sections = append(r.sections, &section{})
	}
	r.sections, r.laidOut = r.sections[:len(stretches)], len(r.constraints)
	parallel.Each(len(stretches), r.workers, func(_, i int) { r.sections[i].layOut(r, stretches[i], working, shares) })
	r.setAccounts(func(p *price) float32 { return p.now })
	for _, s := range r.sections {
		work += layoutSweeps * s.work()
	}
	return work + int(r.index.N/16)
}

func (r *Relaxation) setAccounts(value func(*price) float32) {
	r.accounts = resized(r.accounts, 2*len(r.prices))
	for id := range r.prices {
		r.accounts[2*id] = int32(value(&r.prices[id]) * unit)
		r.accounts[2*id+1] = -r.accounts[2*id]
	}
}

func (r *Relaxation) dropIdle() {
	kept, dropmean := 0, float32(P("dropmean", 0.002))
	limit := int32(P("idle", 30) + P("idleg", 0.02)*float64(r.steps))
	for id, p := range r.prices {
		if p.idle > limit && p.mean < dropmean {
			delete(r.known, r.constraints[id].extent)
			continue
		}
		r.constraints[kept], r.prices[kept] = r.constraints[id], p
		kept++
	}
	clear(r.constraints[kept:])
	r.constraints, r.prices = r.constraints[:kept], r.prices[:kept]
}

// mergeWindows keeps only the windows that say more than those before them.
func (r *Relaxation) mergeWindows() {
	if len(r.newWindows) == 0 {
		return
	}
	slices.SortFunc(r.newWindows, func(a, b index.Window) int { return cmp.Compare(a.End, b.End) })
	merged, start := make([]index.Window, 0, len(r.windows)+len(r.newWindows)), int32(0)
	for old, fresh := r.windows, r.newWindows; len(old)+len(fresh) > 0; {
		var next index.Window
		if len(old) == 0 || len(fresh) > 0 && fresh[0].End <= old[0].End {
			next, fresh = fresh[0], fresh[1:]
		} else {
			next, old = old[0], old[1:]
		}
		if next.Start > start {
			merged, start = append(merged, next), next.Start
		}
	}
	r.windows, r.newWindows = merged, r.newWindows[:0]
}

func (r *Relaxation) step(move stride) (work int) {
	parallel.Each(len(r.sections), r.workers, func(_, i int) {
		s := r.sections[i]
		s.sweep(&s.layout, r.accounts, s.pulledCosts(move.pull, r.seed))
		s.follow(move.shareWeight)
	})
	r.Cost = float64(r.sections[0].costs[r.sections[0].size()-1]) / unit
	r.steps++
	r.path, r.unsupplied = r.path[:0], r.unsupplied[:0]
	for _, s := range r.sections {
		r.path, work = append(r.path, s.path...), work+s.work()
		for _, h := range s.hits {
			r.prices[h.account/2].violation += 1 - 2*(h.account&1)
		}
	}
	for _, s := range r.sections {
		for _, h := range s.hits {
			if h.account&1 == 0 && r.prices[h.account/2].violation > 0 {
				r.unsupplied = append(r.unsupplied, h.end)
			}
		}
	}
	parallel.Chunks(r.laidOut, 1<<14, r.workers, func(from, to int) { r.reprice(from, to, move) })
	return work + workPerPrice*r.laidOut
}

func (r *Relaxation) reprice(from, to int, move stride) {
	clip := -int32(P("clip", 64))
	young, youngAge := float32(P("young", 0)), int32(P("yage", 16))
	pa := float32(P("pa", 1))
	for id := from; id < to; id++ {
		p := &r.prices[id]
		size, memory := move.size, move.trendWeight
		if r.steps-p.born < youngAge {
			size += size * young
		}
		if pa > 0 {
			memory = max(memory, pa/float32(2+r.steps-p.born))
		}
		p.trend += (float32(max(p.violation, clip)) + tiny - p.trend) * memory
		if p.now += p.trend * size; p.now < 0 {
			p.now = 0
			p.trend *= move.bounce
		}
		p.now = min(p.now, highestPrice)
		p.mean += (p.now + tiny - p.mean) * move.meanWeight
		paid := int32(p.now * unit)
		p.idle, p.violation = (p.idle+1)*count(paid == 0), 0
		r.accounts[2*id], r.accounts[2*id+1] = paid, -paid
	}
}

// stride says how a step moves the prices and the shares. A weight is that of the newest value in a mean.
type stride struct {
	size, trendWeight, meanWeight, shareWeight float32
	pull, bounce                               float32
}
