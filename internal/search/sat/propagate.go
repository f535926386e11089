package sat

// Unit propagation with two watched literals. A clause is visited only when a watched literal
// becomes false, and not even then if its blocker, another of its literals, is true.

type watch struct {
	blocker Lit
	ref     clauseRef // with binaryFlag if the blocker is the rest of the clause
}

const binaryFlag clauseRef = 1 << 31

// Rough costs in nanoseconds, so that work can be shared out without a clock.
const (
	workPerLiteral = 20
	workPerWatch   = 8
)

func (s *Solver) attach(ref clauseRef) {
	clause := s.literals(ref)
	if len(clause) == 2 {
		ref |= binaryFlag
	}
	s.watch(clause[0], watch{clause[1], ref})
	s.watch(clause[1], watch{clause[0], ref})
}

func (s *Solver) watch(l Lit, w watch) {
	if list := s.watches[l]; len(list) == cap(list) && len(list) < 32 {
		// Carving short lists from one block saves most of the allocations of loading a formula.
		size := max(4, 2*len(list))
		if len(s.spare) < size {
			s.spare = make([]watch, min(8192, 64+2*len(s.watches)))
		}
		s.watches[l] = append(s.spare[:0:size], list...)
		s.spare = s.spare[size:]
	}
	s.watches[l] = append(s.watches[l], w)
}

// propagate returns a falsified clause, or noClause.
func (s *Solver) propagate() clauseRef {
	conflict := noClause
	for conflict == noClause {
		switch {
		case s.propagated < len(s.trail):
			s.propagated++
			conflict = s.visit(s.trail[s.propagated-1].Not())
		case s.theory != nil && s.noticed < len(s.trail):
			conflict = s.consultTheory()
		default:
			return noClause
		}
	}
	return conflict
}

func (s *Solver) visit(falsified Lit) clauseRef {
	list := s.watches[falsified]
	values := s.values
	s.work += workPerLiteral + workPerWatch*len(list)
	kept := 0
nextWatch:
	for i, w := range list {
		if values[w.blocker] != isTrue && w.ref&binaryFlag == 0 {
			clause := s.literals(w.ref)
			other := clause[0] ^ clause[1] ^ falsified
			w.blocker = other
			if values[other] != isTrue {
				for k := 2; k < len(clause); k++ {
					l := clause[k]
					if values[l] == isFalse {
						continue
					}
					clause[0] = other
					clause[1] = l
					clause[k] = falsified
					s.watch(l, w)
					continue nextWatch
				}
			}
		}
		list[kept] = w
		kept++
		switch values[w.blocker] {
		case unset:
			s.assign(w.blocker, w.ref&^binaryFlag)
		case isFalse:
			s.watches[falsified] = list[:kept+copy(list[kept:], list[i+1:])]
			return w.ref &^ binaryFlag
		case isTrue:
		}
	}
	s.watches[falsified] = list[:kept]
	return noClause
}
