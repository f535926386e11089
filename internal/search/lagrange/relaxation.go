package lagrange

import (
	"slices"
	"time"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/parallel"
	"github.com/lzend/lzend/internal/index"
)

// The Lagrangian relaxation. A parsing is a path from 0 to n. Each range constraint gets a price (its
// Lagrange multiplier) of at least zero, paid by its demand and earned by each supply. A legal parsing
// pays no more than it earns, so whatever the prices are, the cheapest path costs no more than the optimum.
//
// A step finds the cheapest path and moves each price by how far the path violates its constraint,
// which is a subgradient. Steps see only the working supplies, a few for each constraint, so they
// cost the same however often a string occurs. Only evaluate.go, which sees all supplies, gives bounds.

const (
	// A round lays the constraints out anew, and makes some steps. The first rounds are short, since
	// much is new, and late ones twice as long, since little is.
	roundSteps, separateEvery        = 16, 8
	firstRoundSteps                  = 4
	shortRoundsUntil, longRoundsFrom = 32, 256

	// leastShare is the share of an end below which it is forgotten.
	leastShare = 0.01

	workPerPrice = 10
	// sectionsAtOnce, for each worker, are swept between two reports of work.
	sectionsAtOnce = 8
)

// Share is the part of recent paths that had an end at a position. Shares estimate the optimum of
// the linear program, as in the volume algorithm.
type Share struct {
	Position int32
	Value    float32
}

// Relaxation holds constraints, their prices, and the last cheapest path.
type Relaxation struct {
	index     *index.Index
	resources Resources
	pool
	steps      int32
	path       []int32
	pathShares []float32 // by end of the path

	sections   []*section
	shares     []Share // while there are no sections
	workspaces []workspace
	accounts   []int32 // by constraint: its price, and the negative
	violations []int32 // by constraint: its demand less its supplies, on the path
	marks      *index.Marks
	recentEnds bitset.Set // of the paths since the last separation

	work           int64 // of all that it has done
	nextSeparation int64 // the work from which it is due
}

// New starts from the greedy path, with no constraints yet.
func New(x *index.Index, resources Resources) *Relaxation {
	r := newRelaxation(x, resources)
	r.windows = slices.Collect(x.Windows)
	for e := x.N; e > 0; e -= x.Longest(e) {
		r.path = append(r.path, e)
		r.addWindow(x, e)
	}
	slices.Reverse(r.path)
	return r
}

func newRelaxation(x *index.Index, resources Resources) *Relaxation {
	r := &Relaxation{index: x, resources: resources, marks: x.NewMarks(), recentEnds: bitset.New(x.N), workspaces: make([]workspace, resources.Workers)}
	r.resources.Pace = func(work int) bool {
		r.work += int64(work)
		return resources.Pace(work)
	}
	return r
}

// SetWorkers changes how many goroutines it uses.
func (r *Relaxation) SetWorkers(workers int) {
	if workers != r.resources.Workers {
		r.resources.Workers, r.workspaces = workers, make([]workspace, workers)
	}
}

// Steps counts the steps so far.
func (r *Relaxation) Steps() int { return int(r.steps) }

// Work adds up what has been reported.
func (r *Relaxation) Work() int64 { return r.work }

// Bytes is about how much memory it holds.
func (r *Relaxation) Bytes() int64 {
	bytes := r.bytes(r.index.Explicit)
	for _, s := range r.sections {
		bytes += bytesPerNode * int64(len(s.nodes))
	}
	return bytes
}

// Shares lists those that are not nearly zero, by position.
func (r *Relaxation) Shares() []Share {
	if r.sections == nil {
		return r.shares
	}
	size := int32(0) // counted first, since it can be the largest list of all
	for _, s := range r.sections {
		for _, value := range s.shares {
			size += count(value >= leastShare)
		}
	}
	shares := make([]Share, 0, size)
	for _, s := range r.sections {
		shares = s.appendShares(shares)
	}
	return shares
}

func (s *section) appendShares(shares []Share) []Share {
	for i, value := range s.shares {
		if value >= leastShare && s.owns(s.last(int32(i))) {
			shares = append(shares, Share{s.last(int32(i)), value})
		}
	}
	return shares
}

// Ascend makes a round of steps, smaller than those of the round before. It returns false if it was
// stopped, and the relaxation is then of no more use.
func (r *Relaxation) Ascend() bool {
	if r.steps == 0 && len(r.path) >= leastSeededPhrases && !r.seed() {
		return false
	}
	return r.round(ascent(r.steps))
}

// AscendUntil spends the last of a time limit on steps alone, since new constraints would get no price.
func (r *Relaxation) AscendUntil(deadline time.Time) bool {
	going := time.Now().After(deadline) || r.layOut()
	for going && time.Now().Before(deadline) {
		going = r.step(ascent(r.steps))
	}
	return going
}

func (r *Relaxation) round(move stride) bool {
	if !r.layOut() {
		return false
	}
	steps, every := roundSteps, separateEvery
	if r.steps < shortRoundsUntil {
		steps, every = firstRoundSteps, firstRoundSteps
	}
	if r.steps >= longRoundsFrom && move.pull == 0 {
		steps *= 2
	}
	for i := 1; i <= steps; i++ {
		if !r.step(move) {
			return false
		}
		if i%every != 0 || r.work < r.nextSeparation && every == separateEvery && move.pull == 0 {
			continue
		}
		before := r.work
		if !r.separate() {
			return false
		}
		// Where strings occur very often, separating is dear, and has to wait for its part of the work.
		r.nextSeparation = r.work + (r.work-before)/2
	}
	return true
}

func (r *Relaxation) layOut() bool {
	if !r.resources.Pace(r.renew(r.steps)) {
		return false
	}
	shares, sample := r.Shares(), make([]int32, 0, len(r.working)/sampleEvery+1)
	for i := 0; i < len(r.working); i += sampleEvery {
		sample = append(sample, r.working[i].first)
	}
	stretches := divide(r.index, r.path, r.windows, sample, r.resources.Workers)
	for len(r.sections) < len(stretches) {
		r.sections = append(r.sections, &section{})
	}
	clear(r.sections[len(stretches):])
	r.sections, r.shares = r.sections[:len(stretches)], nil
	r.accounts = accountsAt(r.accounts, r.prices, func(p *price) float32 { return p.now })
	r.violations = resized(r.violations, len(r.prices))
	return r.resources.each(len(stretches), sectionsAtOnce, func(worker, i int) int {
		r.sections[i].stretch = stretches[i]
		return r.layOutSection(&r.workspaces[worker], r.sections[i], shares)
	})
}

func (r *Relaxation) layOutSection(w *workspace, s *section, shares []Share) (work int) {
	w.rectangles = w.rectangles[:0]
	w.addDemands(s.stretch, r.constraints, r.index.Explicit, nil)
	for _, supply := range between(r.working, s.from+1, s.to, supplyPosition) {
		w.rectangles = supply.appendTo(w.rectangles, &r.constraints[supply.constraint].extent, r.index.Explicit)
	}
	shares = between(shares, s.from+1, s.to, func(share Share) int32 { return share.Position })
	work = w.layOut(&s.layout, s.from, s.to, r.windows, shares)
	s.shares = resized(s.shares, int(s.size()))
	clear(s.shares)
	for _, share := range shares {
		s.shares[w.edges.Below(share.Position+1-s.from)-1] = share.Value
	}
	return work
}

func accountsAt(accounts []int32, prices []price, value func(*price) float32) []int32 {
	accounts = resized(accounts, 2*len(prices))
	for id := range prices {
		accounts[2*id] = int32(value(&prices[id]) * unit)
		accounts[2*id+1] = -accounts[2*id]
	}
	return accounts
}

func (r *Relaxation) step(move stride) bool {
	swept := r.resources.each(len(r.sections), sectionsAtOnce, func(worker, i int) int {
		w, s := &r.workspaces[worker], r.sections[i]
		if move.pull > 0 {
			w.pull(s, move)
		} else {
			w.costEndsAlike(&s.layout)
		}
		work := w.sweep(&s.layout, r.accounts)
		w.follow(s, move.meanWeight)
		for k, hit := range s.hits {
			s.hits[k] = s.rectangles[hit].account
		}
		return work
	})
	if !swept {
		return false
	}
	r.steps++
	r.path, r.pathShares = r.path[:0], r.pathShares[:0]
	clear(r.violations)
	for _, s := range r.sections {
		r.path, r.pathShares = append(r.path, s.path...), append(r.pathShares, s.pathShares...)
		for _, e := range s.path {
			r.recentEnds.Add(e)
		}
		for _, account := range s.hits {
			r.violations[account>>1] += 1 - 2*(account&1)
		}
	}
	parallel.Chunks(len(r.prices), 1<<14, r.resources.Workers, func(from, to int) {
		for id := from; id < to; id++ {
			paid := r.prices[id].move(r.violations[id], r.steps, &move)
			r.accounts[2*id], r.accounts[2*id+1] = paid, -paid
		}
	})
	return r.resources.Pace(workPerPrice * len(r.prices))
}
