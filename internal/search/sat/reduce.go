package sat

import (
	"cmp"
	"slices"
)

// Clause deletion. Learnt clauses of very low glue stay. Of the rest, those that took part in no
// conflict since the last reduction are candidates, and the worse three quarters of them go.

const (
	keptGlue = 2 // as in Glucose
	// Conflicts between reductions. Keeping more clauses saves conflicts, and slows propagation.
	firstReduce  = 2000
	reduceGrowth = 100
)

func (s *Solver) reduce() {
	s.reductions++
	s.nextReduce = s.conflicts + firstReduce + reduceGrowth*s.reductions
	s.backtrack(s.assumed)
	var idle []clauseRef
	for _, ref := range s.learnts {
		if facts := s.arena[ref+1]; facts&usedFlag == 0 && facts>>glueShift > keptGlue && !s.isReason(ref) {
			idle = append(idle, ref)
		}
		s.arena[ref+1] &^= usedFlag
	}
	slices.SortFunc(idle, func(a, b clauseRef) int {
		return cmp.Or(cmp.Compare(s.arena[a+1], s.arena[b+1]), cmp.Compare(s.arena[a], s.arena[b]), cmp.Compare(b, a))
	})
	if doomed := idle[len(idle)/4:]; len(doomed) > 0 {
		for _, ref := range doomed {
			s.arena[ref+1] |= deletedFlag
		}
		s.logDeletion(doomed)
		s.compact(slices.Min(doomed))
	}
}

func (s *Solver) isReason(ref clauseRef) bool {
	return slices.ContainsFunc(s.literals(ref)[:2], func(l Lit) bool {
		return s.values[l] == isTrue && s.origins[l.Var()].reason == ref
	})
}

// compact closes the gaps in the arena from the first deleted clause on. Meanwhile the facts word
// of each clause holds its new place.
func (s *Solver) compact(first clauseRef) {
	var facts []Lit
	next := first
	for ref := first; int(ref) < len(s.arena); ref += s.words(ref) {
		if s.arena[ref+1]&deletedFlag != 0 {
			s.arena[ref+1] = Lit(noClause)
			continue
		}
		facts = append(facts, s.arena[ref+1])
		s.arena[ref+1] = Lit(next)
		next += s.words(ref)
	}
	s.forward(first)
	for ref := first; int(ref) < len(s.arena); {
		place := clauseRef(s.arena[ref+1])
		size := s.words(ref)
		if place != noClause {
			copy(s.arena[place:], s.arena[ref:ref+size])
			s.arena[place+1] = facts[0]
			facts = facts[1:]
		}
		ref += size
	}
	s.arena = s.arena[:next]
}

// forward points watches, reasons and the list of learnt clauses to the new places.
func (s *Solver) forward(first clauseRef) {
	moved := func(ref clauseRef) clauseRef {
		if ref < first || ref&unstored != 0 {
			return ref
		}
		return clauseRef(s.arena[ref+1])
	}
	for l, list := range s.watches {
		kept := list[:0]
		for _, w := range list {
			if place := moved(w.ref &^ binaryFlag); place != noClause {
				kept = append(kept, watch{w.blocker, place | w.ref&binaryFlag})
			}
		}
		s.watches[l] = kept
		s.work += workPerWatch * len(list)
	}
	for _, l := range s.trail {
		s.origins[l.Var()].reason = moved(s.origins[l.Var()].reason)
	}
	kept := s.learnts[:0]
	for _, ref := range s.learnts {
		if place := moved(ref); place != noClause {
			kept = append(kept, place)
		}
	}
	s.learnts = kept
}
