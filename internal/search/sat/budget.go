package sat

import (
	"cmp"
	"math"
	"slices"
)

// A budget: the weights of the true literals may add up to at most a limit. It is enforced whenever
// the clauses have nothing left to propagate. Its reason for a literal or a conflict is the costly
// literals that were true by then, which are the start of one list. It does not go with a Log.

// Cost is what it weighs that a literal is true.
type Cost struct {
	Literal Lit
	Weight  uint64
}

type budget struct {
	heaviestFirst []Cost
	weights       []uint64 // by literal
	limit, spent  uint64
	falsified     []Lit // the negations of the costly literals that are true, in the trail's order
	places        []int // where those are on the trail
	counted       int   // how much of the trail has been looked at
	forbidden     int   // how many of heaviestFirst are known to be assigned
}

// SetCosts takes distinct literals, whose weights must add up to less than 2^64. No variable may be added later.
func (s *Solver) SetCosts(costs []Cost) {
	b := &budget{heaviestFirst: costs, weights: make([]uint64, len(s.values)), limit: math.MaxUint64}
	slices.SortStableFunc(costs, func(a, b Cost) int { return cmp.Compare(b.Weight, a.Weight) })
	for _, cost := range costs {
		b.weights[cost.Literal] = cost.Weight
	}
	s.budget = b
}

// Limit drops all assumptions and lowers the budget.
func (s *Solver) Limit(limit uint64) {
	s.Retract(0)
	s.budget.limit = min(s.budget.limit, limit)
}

// propagateAll is propagate for the clauses and the budget together.
func (s *Solver) propagateAll() clauseRef {
	conflict := s.propagate()
	for conflict == noClause && s.budget != nil {
		conflict = s.enforceBudget()
		if conflict != noClause || s.propagated == len(s.trail) {
			break
		}
		conflict = s.propagate()
	}
	return conflict
}

func (s *Solver) enforceBudget() (conflict clauseRef) {
	b := s.budget
	for ; b.counted < len(s.trail) && b.spent <= b.limit; b.counted++ {
		if l := s.trail[b.counted]; b.weights[l] > 0 {
			b.spent += b.weights[l]
			b.falsified = append(b.falsified, l.Not())
			b.places = append(b.places, b.counted)
		}
	}
	reason := unstored | clauseRef(len(b.falsified))
	if b.spent > b.limit {
		return reason
	}
	if s.level() == 0 {
		reason = noClause
	}
	for ; b.forbidden < len(b.heaviestFirst) && b.heaviestFirst[b.forbidden].Weight > b.limit-b.spent; b.forbidden++ {
		s.work++
		if s.values[b.heaviestFirst[b.forbidden].Literal] == unset {
			s.assign(b.heaviestFirst[b.forbidden].Literal.Not(), reason)
		}
	}
	return noClause
}

// refund takes back what was spent on the trail from a place on.
func (b *budget) refund(from int) {
	kept := len(b.places)
	for ; kept > 0 && b.places[kept-1] >= from; kept-- {
		b.spent -= b.weights[b.falsified[kept-1].Not()]
	}
	b.falsified = b.falsified[:kept]
	b.places = b.places[:kept]
	b.counted = min(b.counted, from)
	b.forbidden = 0
}
