package bounds

import (
	"cmp"
	"slices"

	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/index"
)

// The Lagrangian relaxation. A parsing is a path from 0 to n. Each range constraint gets a price of
// at least zero, paid by its demand and earned by each supply. A legal parsing pays no more than it
// earns, so whatever the prices are, the cheapest path costs no more than the optimum.
//
// A step finds the cheapest path and moves each price by how far the path violates its constraint.
// Steps see only the working supplies, a few for each constraint, so they cost the same however
// often a string occurs. Only prove.go, which sees all supplies, gives bounds.

const (
	// A round lays the constraints out anew, and makes some steps. The first rounds are short, since
	// they start with nothing.
	roundSteps, separateEvery = 16, 8
	firstRoundSteps           = 2

	// leastShare is the share of an end below which it is forgotten.
	leastShare = 0.01

	workPerNode, workPerRectangle, workPerPrice = 25, 25, 15
	workPerWideWindow                           = 100
	layoutSweeps                                = 4 // laying out costs as much as so many sweeps
)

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

	sections       []*section
	laidOut        int     // the constraints that the sections have
	accounts       []int32 // by constraint: its price, and the negative
	path           []int32
	violations     []int32 // by constraint: its demand less its supplies, on the path
	marks          *index.Marks
	separationDebt int
	steps          int32
	seed           uint64  // of a dive
	shares         []Share // while there are no sections

	prover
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
	for _, s := range r.sections {
		for i, value := range s.shares {
			if value >= leastShare && s.owns(s.last(int32(i))) {
				shares = append(shares, Share{s.last(int32(i)), value})
			}
		}
	}
	return shares
}

// Ascend makes a round of steps, smaller than those of the round before. It returns false if it was stopped.
func (r *Relaxation) Ascend() bool { return r.round(ascent(r.steps)) }

func (r *Relaxation) round(move stride) bool {
	if !r.pace(r.layOut()) {
		return false
	}
	steps, every := roundSteps, separateEvery
	if r.steps < roundSteps {
		steps, every = firstRoundSteps, firstRoundSteps
	}
	for i := 1; i <= steps; i++ {
		work := r.step(move)
		// Where strings occur very often, separating is dear, and has to wait for its share of the work.
		if r.separationDebt -= work; i%every == 0 && (r.separationDebt <= 0 || every < separateEvery || move.pull > 0) {
			separating := r.separate()
			work, r.separationDebt = work+separating, separating/2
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
	r.violations = resized(r.violations, r.laidOut)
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
	kept := 0
	for id, p := range r.prices {
		if p.spent(r.steps) {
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
		if move.pull > 0 {
			s.pull(move.pull, move.noise, r.seed)
		}
		s.sweep(&s.layout, r.accounts)
		s.follow(move.meanWeight)
	})
	r.steps++
	r.path = r.path[:0]
	for _, s := range r.sections {
		r.path, work = append(r.path, s.path...), work+s.work()
		for _, i := range s.hits {
			account := s.rectangles[i].account
			r.violations[account/2] += 1 - 2*(account&1)
		}
	}
	parallel.Chunks(r.laidOut, 1<<14, r.workers, func(from, to int) {
		for id := from; id < to; id++ {
			paid := r.prices[id].move(r.violations[id], r.steps, move)
			r.accounts[2*id], r.accounts[2*id+1], r.violations[id] = paid, -paid, 0
		}
	})
	return work + workPerPrice*r.laidOut
}
