package bounds

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/lzend/lzend/internal/parallel"
)

// Proving a bound. The cheapest path is found with all supplies, at the mean prices of recent
// steps, in which their noise cancels. The supplies that this path takes become working ones.

const (
	workPerSupply = 150
	// stepsPerProof is how many times as much work goes into steps as into proofs.
	stepsPerProof = 4
)

type prover struct {
	proven                int64
	sinceProof, proofWork int
	supplies              int // of the last proof
}

// Bound is the best lower bound proven so far.
func (r *Relaxation) Bound() int { return int((r.proven + unit - 1) / unit) }

// ProofDue reports whether enough steps have been made for Prove to take a small share of the time.
func (r *Relaxation) ProofDue() bool { return r.sinceProof >= stepsPerProof*r.proofWork }

// hit is a supply that a path takes.
type hit struct{ id, first int32 }

// outcome is what a section of a proof leaves behind.
type outcome struct {
	entry, exit profile
	hits        []hit
	work        int
}

// Prove returns false if it was stopped.
func (r *Relaxation) Prove() bool {
	r.sinceProof, r.proofWork = 0, 0
	r.setAccounts(func(p *price) float32 { return p.mean })
	supplies, complete := r.listSupplies()
	if !complete {
		return false
	}
	r.supplies = supplies
	stretches := r.divide(max(r.workers, 1+supplies/sectionSupplies), r.pricedSupplies)
	sections, outcomes := make([]section, r.workers), make([]outcome, len(stretches))
	for batch := 0; batch < len(stretches); batch += r.workers {
		size, work := min(r.workers, len(stretches)-batch), 0
		parallel.Each(size, r.workers, func(worker, i int) { outcomes[batch+i] = sections[worker].prove(r, stretches[batch+i]) })
		for _, o := range outcomes[batch : batch+size] {
			work += o.work
		}
		if r.proofWork += work; !r.pace(work) {
			return false
		}
	}
	cost := outcomes[len(outcomes)-1].exit.costs[0]
	for i, o := range outcomes {
		if r.employ(o.hits); i > 0 {
			cost += join(outcomes[i-1].exit, o.entry)
		}
	}
	r.proven = max(r.proven, cost)
	return true
}

func (r *Relaxation) pricedSupplies(id int32) (supplies []span, priced bool) {
	if r.accounts[2*id] == 0 {
		return nil, false
	}
	return r.constraints[id].all, true
}

// listSupplies completes the constraints that have a price, and counts their supplies.
func (r *Relaxation) listSupplies() (supplies int, complete bool) {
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
		work := workPerSupply * int(listed.Load())
		if r.proofWork += work; !r.pace(work) {
			return 0, false
		}
	}
	for id, c := range r.constraints {
		supplies += len(c.all) * int(count(r.accounts[2*id] > 0))
	}
	return supplies, true
}

func (s *section) prove(r *Relaxation, where stretch) outcome {
	s.layOut(r, where, r.pricedSupplies, nil)
	s.sweep(&s.layout, r.accounts)
	s.follow(0)
	o := outcome{work: (1 + layoutSweeps) * s.work()}
	for _, i := range s.hits {
		if supply := s.rectangles[i]; supply.account&1 == 1 {
			o.hits = append(o.hits, hit{supply.account / 2, s.firsts[supply.firstEnd]})
		}
	}
	if s.owned.first > 1 {
		o.entry = s.profile(r.zone(s.owned.first - 1))
	}
	if s.owned.last < r.index.N {
		o.exit = s.profile(r.zone(s.owned.last))
	} else {
		o.exit = s.profile(span{r.index.N, r.index.N})
	}
	return o
}

// employ makes working supplies of those that were hit.
func (r *Relaxation) employ(hits []hit) {
	byFirst := func(supply span, first int32) int { return cmp.Compare(supply.first, first) }
	for _, h := range hits {
		c := &r.constraints[h.id]
		if place, known := slices.BinarySearchFunc(c.working, h.first, byFirst); !known {
			at, _ := slices.BinarySearchFunc(c.all, h.first, byFirst)
			c.working = slices.Insert(slices.Clip(c.working), place, c.all[at]) // a dive may share the old list
		}
	}
}
