package improve

import (
	"context"
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/maxsat"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/wcnf"
)

// Merging parsings. Good parsings agree in most ends, and each has flaws of its own. The ends that
// all of them have are kept, and the MaxSAT solver chooses among the others. That formula falls
// into independent parts, most of them small; a large one is solved piece by piece.

const (
	// largestPart is in variables. A larger one has more to gain, but the solver seldom finishes it.
	largestPart = 6000
	// leastPartWork lets a small part finish where its part of the budget would not.
	leastPartWork = 2_000_000

	workPerMergedEnd = 1500
)

// merger has variable i for the i-th free end.
type merger struct {
	index      *index.Index
	kept, free []int32
	keptSet    *index.EndSet
	freeSet    *index.EndSet
	variables  bitset.Counted
	clauses    [][]wcnf.Lit

	holding              [][]int32  // by variable: its clauses
	visits, clauseVisits []int32    // the first variable of the part that took each
	renamed              []wcnf.Lit // by variable: its number in that part
}

// Merge returns a legal parsing no larger than best, and whether every part was solved within the
// work allowed for it: its part of the budget. The others need not be legal.
func Merge(x *index.Index, best []int32, others [][]int32, budget int, seed uint64, working pace.Func) (merged []int32, solved bool) {
	m := &merger{index: x}
	all := slices.Concat(append(others, best)...)
	slices.Sort(all)
	m.variables.Reset(x.N)
	for i := 0; i < len(all); {
		e, first := all[i], i
		for i < len(all) && all[i] == e {
			i++
		}
		if i-first > len(others) {
			m.kept = append(m.kept, e)
		} else {
			m.free = append(m.free, e)
			m.variables.Add(e)
		}
	}
	m.variables.Count()
	m.keptSet, m.freeSet = x.NewEndSet(m.kept), x.NewEndSet(m.free)
	all = slices.Compact(all)
	for i := range all {
		m.requireSources(all[:i+1])
		if !working.Round(int32(i+1), int32(len(all)), workPerMergedEnd) {
			return best, false
		}
	}
	chosen := make([]bool, len(m.free)+1)
	for _, e := range best {
		chosen[m.variable(e)] = true
	}
	m.listClauses()
	solved = true
	for v := range m.visits[1:] {
		if m.visits[v+1] == 0 {
			p := m.partAround(wcnf.Lit(v+1), chosen)
			allowed := max(leastPartWork, budget/len(m.free)*len(p.variables))
			solved = p.improve(chosen, allowed, seed, working) && solved
			if !working(0) {
				break
			}
		}
	}
	return slices.DeleteFunc(all, func(e int32) bool { return m.variable(e) > 0 && !chosen[m.variable(e)] }), solved
}

// variable is 0 for an end that is kept.
func (m *merger) variable(e int32) wcnf.Lit {
	if !m.variables.Has(e) {
		return 0
	}
	return wcnf.Lit(m.variables.Below(e) + 1)
}

// requireSources writes, for the last of the ends and each start before it: no phrase ends here, or
// one ends after that start, or one ends at a source.
func (m *merger) requireSources(ends []int32) {
	x, e := m.index, ends[len(ends)-1]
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
		if copied := e - s - x.Explicit; e-s > 1 && m.keptSet.First(s+copied, copied) > s {
			// With the same occurrences, the clause of the shorter phrase says more.
			if occurrences := m.freeSet.Occurrences(s+copied, copied); len(occurrences) != known {
				clause := slices.Clone(inner)
				for _, j := range occurrences {
					if j <= s {
						clause = append(clause, m.variable(j))
					}
				}
				m.clauses, known = append(m.clauses, clause), len(occurrences)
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

// part is a formula of its own, with its variables numbered anew.
type part struct {
	variables []wcnf.Lit // the merger's
	clauses   [][]wcnf.Lit
	literals  int64
}

func (m *merger) listClauses() {
	m.holding, m.visits = make([][]int32, len(m.free)+1), make([]int32, len(m.free)+1)
	m.renamed, m.clauseVisits = make([]wcnf.Lit, len(m.free)+1), make([]int32, len(m.clauses))
	for i, clause := range m.clauses {
		for _, lit := range clause {
			m.holding[lit.Var()] = append(m.holding[lit.Var()], int32(i))
		}
	}
}

// partAround takes the variables that clauses connect to a first one, the nearest if there are too
// many. All others keep their values.
func (m *merger) partAround(first wcnf.Lit, chosen []bool) *part {
	p, visit := &part{}, int32(first)
	take := func(v int) {
		p.variables = append(p.variables, wcnf.Lit(v))
		m.visits[v], m.renamed[v] = visit, wcnf.Lit(len(p.variables))
	}
	take(first.Var())
	for next := 0; next < len(p.variables); next++ { //nolint:intrange // take appends to it
		for _, i := range m.holding[p.variables[next]] {
			if m.clauseVisits[i] == visit {
				continue
			}
			m.clauseVisits[i] = visit
			clause, holds := make([]wcnf.Lit, 0, len(m.clauses[i])), false
			for _, lit := range m.clauses[i] {
				if m.visits[lit.Var()] == 0 && len(p.variables) < largestPart {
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
				p.clauses, p.literals = append(p.clauses, clause), p.literals+int64(len(clause))
			}
		}
	}
	return p
}

func (p *part) Size() wcnf.Size {
	soft := int64(len(p.variables))
	return wcnf.Size{Variables: len(p.variables), Hard: int64(len(p.clauses)), Soft: soft, Literals: p.literals + soft, SoftWeight: soft}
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

// improve takes an equally good choice too, which lets the best parsing drift.
func (p *part) improve(chosen []bool, allowed int, seed uint64, working pace.Func) (solved bool) {
	if !working(workPerMergedEnd * len(p.variables)) {
		return false
	}
	solver, status, err := maxsat.Run(context.Background(), p, maxsat.Options{Seed: seed, Pace: func(work int) bool {
		allowed -= work
		return working(work) && allowed > 0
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
