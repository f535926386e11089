package improve

import (
	"context"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/base/noise"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/wcnf"
)

// Choosing ends with the MaxSAT solver. Some ends of the best parsing are kept, and the solver finds the
// fewest among some free ones that make a parsing with those. That formula falls into independent parts,
// most of them small; a large one is solved piece by piece.

const (
	// leastPartWork lets a small part finish where its part of the budget would not.
	leastPartWork = 2_000_000

	workPerMergedEnd = 1500
)

// Effort limits a choice.
type Effort struct {
	Budget int // work, for all parts
	// LargestPart is in ends. A larger one has more to gain, but the solver finishes it less often.
	LargestPart int
	Seed        uint64
	Pace        pace.Func
}

// Outcome is the result of a choice.
type Outcome struct {
	Ends     []int32 // of a legal parsing, no larger than the best
	Free     int
	Unsolved int // free ends in parts that the solver did not finish
}

// chooser has variable i for the i-th free end.
type chooser struct {
	Effort
	index      *index.Index
	kept, free []int32
	guide      []float32 // by free end: how likely it is; may be nil
	keptSet    *index.EndSet
	freeSet    *index.EndSet
	variables  bitset.Sparse
	clauses    [][]wcnf.Lit

	holding              [][]int32  // by variable: its clauses
	visits, clauseVisits []int32    // the first variable of the part that took each
	renamed              []wcnf.Lit // by variable: its number in that part
}

// choose needs each end of the best parsing to be kept or free.
func (m *chooser) choose(best []int32) Outcome {
	x := m.index
	m.variables.Reset(x.N)
	for _, e := range m.free {
		m.variables.Add(e)
	}
	m.variables.Count()
	m.keptSet = x.NewEndSet(m.kept)
	m.freeSet = x.NewEndSet(m.free)
	all := slices.Concat(m.kept, m.free)
	slices.Sort(all)
	outcome := Outcome{Ends: best, Free: len(m.free)}
	for i := range all {
		m.requireSources(all[:i+1])
		if !m.Pace.Round(int32(i+1), int32(len(all)), workPerMergedEnd) {
			return outcome
		}
	}
	chosen := make([]bool, len(m.free)+1)
	for _, e := range best {
		chosen[m.variable(e)] = true
	}
	m.listClauses()
	first := int(noise.At(1, m.Seed) * float32(len(m.free))) // so that the pieces differ from one time to the next
	for k := 0; k < len(m.free) && m.Pace(0); k++ {
		if v := 1 + (first+k)%len(m.free); m.visits[v] == 0 {
			if p := m.partAround(wcnf.Lit(v), chosen); !m.improve(p, chosen) {
				outcome.Unsolved += len(p.variables)
			}
		}
	}
	outcome.Ends = slices.DeleteFunc(all, func(e int32) bool { return m.variable(e) > 0 && !chosen[m.variable(e)] })
	return outcome
}

// variable is 0 for an end that is kept.
func (m *chooser) variable(e int32) wcnf.Lit {
	if !m.variables.Has(e) {
		return 0
	}
	return wcnf.Lit(m.variables.Below(e) + 1)
}

// requireSources writes, for the last of the ends and each start before it: no phrase ends here, or
// one ends after that start, or one ends at a source.
func (m *chooser) requireSources(ends []int32) {
	e := ends[len(ends)-1]
	var inner []wcnf.Lit
	if m.variable(e) > 0 {
		inner = append(inner, -m.variable(e))
	}
	known := -1
	for k := len(ends) - 2; ; k-- {
		s := int32(0)
		if k >= 0 {
			s = ends[k]
		}
		if match, needed := m.lacksKeptSource(s, e); needed {
			// With the same occurrences, the clause of the shorter phrase says more.
			if occurrences := m.freeSet.Among(match); len(occurrences) != known {
				clause := slices.Clone(inner)
				for _, j := range occurrences {
					if j <= s {
						clause = append(clause, m.variable(j))
					}
				}
				m.clauses = append(m.clauses, clause)
				known = len(occurrences)
				if len(clause) == len(inner) {
					return
				}
			}
		}
		if k < 0 || m.variable(s) == 0 {
			return
		}
		inner = append(inner, m.variable(s))
	}
}

// lacksKeptSource looks up the copy of the phrase from s to e, if that needs a source.
func (m *chooser) lacksKeptSource(s, e int32) (copied index.Match, lacks bool) {
	if e-s == 1 {
		return copied, false
	}
	copyEnd := e - m.index.Explicit
	copied = m.index.Find(copyEnd, copyEnd-s)
	return copied, m.keptSet.First(copied) > s
}

// part is a formula of its own, with its variables numbered anew.
type part struct {
	variables []wcnf.Lit // the chooser's
	clauses   [][]wcnf.Lit
	literals  int64
}

func (m *chooser) listClauses() {
	m.holding = make([][]int32, len(m.free)+1)
	m.visits = make([]int32, len(m.free)+1)
	m.renamed = make([]wcnf.Lit, len(m.free)+1)
	m.clauseVisits = make([]int32, len(m.clauses))
	for i, clause := range m.clauses {
		for _, lit := range clause {
			m.holding[lit.Var()] = append(m.holding[lit.Var()], int32(i))
		}
	}
}

// partAround takes the variables that clauses connect to a first one, the nearest if there are too
// many. All others keep their values.
func (m *chooser) partAround(first wcnf.Lit, chosen []bool) *part {
	p := &part{}
	visit := int32(first)
	take := func(v int) {
		p.variables = append(p.variables, wcnf.Lit(v))
		m.visits[v] = visit
		m.renamed[v] = wcnf.Lit(len(p.variables))
	}
	take(first.Var())
	for next := 0; next < len(p.variables); next++ { //nolint:intrange // take appends to it
		for _, i := range m.holding[p.variables[next]] {
			if m.clauseVisits[i] == visit {
				continue
			}
			m.clauseVisits[i] = visit
			clause := make([]wcnf.Lit, 0, len(m.clauses[i]))
			holds := false
			for _, lit := range m.clauses[i] {
				if m.visits[lit.Var()] == 0 && len(p.variables) < m.LargestPart {
					take(lit.Var())
				}
				switch renamed := m.renamed[lit.Var()]; {
				case m.visits[lit.Var()] != visit:
					holds = holds || chosen[lit.Var()] == (lit > 0)
				case lit > 0:
					clause = append(clause, renamed)
				default:
					clause = append(clause, -renamed)
				}
			}
			if !holds {
				p.clauses = append(p.clauses, clause)
				p.literals += int64(len(clause))
			}
		}
	}
	return p
}

func (p *part) Size() wcnf.Size {
	soft := int64(len(p.variables))
	return wcnf.Size{
		Variables: len(p.variables), Hard: int64(len(p.clauses)), Soft: soft, Literals: p.literals + soft,
		SoftWeight: soft,
	}
}

func (p *part) Emit(sink wcnf.Sink) error {
	for _, clause := range p.clauses {
		sink.Hard(clause)
	}
	for i := range p.variables {
		sink.Soft(1, []wcnf.Lit{-wcnf.Lit(i + 1)})
	}
	return sink.Err()
}

// improve solves a part. It takes an equally good choice too, which lets the best parsing drift.
func (m *chooser) improve(p *part, chosen []bool) (solved bool) {
	if !m.Pace(workPerMergedEnd * len(p.variables)) {
		return false
	}
	allowed := max(leastPartWork, m.Budget/len(m.free)*len(p.variables))
	var guide []float32
	if m.guide != nil {
		for _, v := range p.variables {
			guide = append(guide, m.guide[v-1])
		}
	}
	solver, status, err := maxsat.Run(context.Background(), p,
		maxsat.Options{Seed: m.Seed, Guide: guide, Pace: func(work int) bool {
			allowed -= work
			return m.Pace(work) && allowed > 0
		}})
	if err != nil {
		return false
	}
	before := uint64(0)
	for _, v := range p.variables {
		if chosen[v] {
			before++
		}
	}
	if model, cost := solver.Model(); model != nil && cost <= before {
		for i, v := range p.variables {
			chosen[v] = model[i+1]
		}
	}
	return status == maxsat.Optimal
}
