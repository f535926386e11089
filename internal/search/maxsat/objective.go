package maxsat

import "github.com/lzend/lzend/internal/search/sat"

// The objective, as cores rewrite it. Invariant: the cost of an assignment is the lower bound,
// plus the weights of its violated terms, plus terms of sums that are not yet exposed, which can
// be violated only if an exposed one is.

type term struct {
	free   sat.Lit // true when the term costs nothing
	guide  float32
	weight uint64 // what cores have left of it
	sum    *sum   // if not nil, the term is violated when at least count members of sum are
	count  int32
	level  int32 // its place among the assumptions
}

// sum stands for a core: each violated member after the first costs its weight.
type sum struct {
	*totalizer
	weight uint64
	guide  float32
	core   int // its place in Solver.cores
}

type core struct {
	members []int32
	weight  uint64
	id      sat.ID
}

func (s *Solver) addTerm(t term) {
	for len(s.termOf) <= int(t.free) {
		s.termOf = append(s.termOf, 0)
	}
	if known := s.termOf[t.free]; known > 0 {
		s.terms[known-1].weight += t.weight
		return
	}
	s.active = append(s.active, int32(len(s.terms)))
	s.terms = append(s.terms, t)
	s.termOf[t.free] = int32(len(s.terms))
}

// relaxCores adds the sums for the cores of a round. Waiting until then keeps the cores disjoint.
func (s *Solver) relaxCores() {
	for _, c := range s.round.cores {
		violated := make([]sat.Lit, len(c.members))
		guide := float32(0)
		for i, member := range c.members {
			t := s.terms[member]
			violated[i] = t.free.Not()
			guide += t.guide
			if t.sum != nil && t.weight == 0 {
				s.terms[member].sum = nil
				s.expose(t.sum, t.count+1)
			}
		}
		s.engine.AddClause(c.id, violated...)
		if kept := s.keepCore(c); len(violated) > 1 {
			s.expose(&sum{newTotalizer(violated), c.weight, guide, kept}, 2)
		}
	}
}

func (s *Solver) expose(of *sum, count int32) {
	if int(count) > len(of.inputs) {
		return
	}
	s.extend(of.totalizer, int(count))
	s.proveExposed(of, int(count))
	guide := min(1, max(0, of.guide-float32(count-1)))
	s.addTerm(term{free: of.atLeast[count-1].Not(), guide: guide, weight: of.weight, sum: of, count: count})
}
