package bounds

import (
	"slices"
	"sync/atomic"

	"github.com/lzend/lzend/internal/base/parallel"
)

// Proving a bound. The cheapest path is found with all supplies, at the mean prices of recent
// steps, in which their noise cancels. trim.go first lowers those that the steps have set too high.

const (
	workPerSupply = 150
	// stepsPerProof is how many times as much work goes into steps as into proofs.
	stepsPerProof = 4
)

type prover struct {
	proven, lastProven    int64
	sinceProof, proofWork int
	supplies              int // of the last proof
}

// Bound is the best lower bound proven so far.
func (r *Relaxation) Bound() int { return phrasesFor(r.proven) }

func phrasesFor(cost int64) int { return int((cost + unit - 1) / unit) }

// ProofDue reports whether enough steps have been made for Prove to take a small share of the time.
func (r *Relaxation) ProofDue() bool { return r.sinceProof >= stepsPerProof*r.proofWork }

// Prove returns false if it was stopped.
func (r *Relaxation) Prove() bool {
	r.sinceProof, r.proofWork = 0, 0
	r.setAccounts(func(p *price) float32 { return p.mean })
	if !r.listSupplies() {
		return false
	}
	trimmer := newTrimmer(r)
	cost, finished := r.cheapestPath(trimmer)
	if finished && trimmer.keep() { // the sections were costed at different prices
		cost, finished = r.cheapestPath(nil)
	}
	if finished {
		r.proven, r.lastProven = max(r.proven, cost), cost
	}
	return finished
}

func (r *Relaxation) paceProof(work int) bool {
	r.proofWork += work
	return r.pace(work)
}

// cheapestPath goes through the sections, as many at a time as there are workers. With a trimmer it
// sweeps them again while that lowers prices.
func (r *Relaxation) cheapestPath(trimmer *trimmer) (cost int64, finished bool) {
	stretches := r.divide(max(r.workers, 1+r.supplies/sectionSupplies), r.pricedSupplies)
	sections := make([]section, r.workers)
	var previous profile
	for batch := range slices.Chunk(stretches, r.workers) {
		parallel.Each(len(batch), r.workers, func(_, i int) { sections[i].layOut(r, batch[i], r.pricedSupplies, nil) })
		for sweeps, again := 0, true; again && sweeps < mostTrimmingSweeps; sweeps++ {
			parallel.Each(len(batch), r.workers, func(_, i int) {
				sections[i].sweep(&sections[i].layout, r.accounts)
				sections[i].follow(0)
			})
			for i := range batch {
				if !r.paceProof((1 + layoutSweeps*int(count(sweeps == 0))) * sections[i].work()) {
					return 0, false
				}
			}
			again = trimmer != nil && trimmer.trim(sections[:len(batch)])
		}
		for i := range batch {
			s := &sections[i]
			if s.owned.first > 1 {
				cost += join(previous, s.profile(r.zone(s.owned.first-1)))
			}
			if s.owned.last < r.index.N {
				previous = s.profile(r.zone(s.owned.last))
			} else {
				cost += s.costs[s.size()-1]
			}
		}
	}
	return cost, true
}

func (r *Relaxation) pricedSupplies(id int32) (supplies []span, priced bool) {
	if r.accounts[2*id] == 0 {
		return nil, false
	}
	return r.constraints[id].all, true
}

// listSupplies completes the constraints that have a price, and counts their supplies.
func (r *Relaxation) listSupplies() bool {
	const batch = 1 << 10
	for from := 0; from < len(r.constraints); from += batch {
		var listed atomic.Int64
		parallel.Chunks(min(batch, len(r.constraints)-from), 64, r.workers, func(first, end int) {
			for id := from + first; id < from+end; id++ {
				if c := &r.constraints[id]; c.all == nil && r.accounts[2*id] > 0 {
					c.all = c.supplies(r.index)
					listed.Add(int64(len(c.all)))
				}
			}
		})
		if !r.paceProof(workPerSupply * int(listed.Load())) {
			return false
		}
	}
	r.supplies = 0
	for id, c := range r.constraints {
		r.supplies += len(c.all) * int(count(r.accounts[2*id] > 0))
	}
	return true
}
