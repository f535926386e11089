package zerohalf

import (
	"cmp"
	"math"
	"slices"

	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
)

const (
	// The first elimination is nearly in the order of the weights.
	firstNoise = 0.02
	// A cut is kept if the shares fall short of its floor by this.
	leastViolation = 0.05
	// Cuts of the same rows say nearly the same. A row is fresh until it is in so many, and a
	// cut needs one fresh row in so many.
	freshUses    = 3
	rowsPerFresh = 3

	workPerSystemEntry = 30
	workPerDerivedTerm = 150
	// Deriving a cut may take this much work. A dearer cut would also be dear in every evaluation, and to check.
	mostWorkPerCut = 50_000_000
)

// mostTerms bounds what one cut adds to every evaluation.
const mostTerms = 30_000

// Search describes one search for cuts.
type Search struct {
	Matrix  *matrix.Matrix // its columns include those that are nearly cheap enough for a share
	Rows    []matrix.Row
	Usable  []bool // by row
	Windows paths.Windows
	// Between chooses where a flip goes between two nodes: after the first position, and up to the second.
	Between      func(before, after int32) int32
	Eliminations int
	Most         int
	Seed         uint64
}

// Cut is a row, and how it is derived.
type Cut struct {
	matrix.Row
	Of    []int32 // rows, in rising order
	Flips []int32
}

// candidate is a sum of rows, and the columns that its cut is to round.
type candidate struct {
	rows, rounded []int32
	promise       float32
}

// Separate returns cuts that the shares violate, and false if it was stopped.
func (s *Search) Separate(team pace.Team) (cuts []Cut, going bool) {
	candidates, going := s.candidates(team)
	if !going {
		return nil, false
	}
	candidates = s.choose(candidates)
	network := newNetwork(s.Matrix)
	flippers := make([]*flipper, team.Size())
	cuts = make([]Cut, len(candidates))
	going = team.Each(len(cuts), func(worker, i int) (work int) {
		if flippers[worker] == nil {
			flippers[worker] = network.newFlipper()
		}
		cuts[i] = s.cutOf(candidates[i], flippers[worker], func(more int) bool {
			work += more
			return work <= mostWorkPerCut
		})
		return work + workPerDerivedTerm*s.terms(candidates[i])
	})
	return slices.DeleteFunc(cuts, func(c Cut) bool { return c.Of == nil }), going
}

// eliminate returns the odd equations that are light, and false if it was stopped.
func (s *Search) eliminate(system *system, team pace.Team) (found map[uint64]equation, going bool) {
	eliminations := make([]*elimination, s.Eliminations)
	going = team.Each(len(eliminations), func(_, i int) int {
		noise := orderNoise
		if i == 0 {
			noise = firstNoise
		}
		eliminations[i] = system.newElimination(s.Seed*uint64(len(eliminations))+uint64(i), noise)
		return workPerVariable * len(system.weights)
	})
	for going && slices.ContainsFunc(eliminations, func(e *elimination) bool { return len(e.left) > 0 }) {
		going = team.Each(len(eliminations), func(_, i int) int { return eliminations[i].advance() })
	}
	if !going {
		return nil, false
	}
	found = eliminations[0].found
	for _, other := range eliminations[1:] {
		for hash, e := range other.found {
			if known, isKnown := found[hash]; !isKnown || e.weight < known.weight {
				found[hash] = e
			}
		}
	}
	return found, true
}

func (s *Search) candidates(team pace.Team) (candidates []candidate, going bool) {
	system := newSystem(s.Matrix, s.Usable)
	if !team.Pace(workPerSystemEntry * len(s.Matrix.Columns)) {
		return nil, false
	}
	found, going := s.eliminate(system, team)
	for _, e := range found {
		columns, rows := system.split(e)
		for i, v := range e.variables {
			e.variables[i] = system.sources[v]
		}
		candidates = append(candidates,
			candidate{rows, columns, (1 - e.weight) / float32(math.Sqrt(float64(4+len(rows))))})
	}
	return candidates, going
}

func (s *Search) terms(c candidate) (terms int) {
	for _, row := range c.rows {
		terms += len(s.Rows[row].Terms)
	}
	return terms
}

// choose takes the candidates that are most violated for their size, as long as they differ enough.
func (s *Search) choose(candidates []candidate) (chosen []candidate) {
	slices.SortFunc(candidates, func(a, b candidate) int {
		if a.promise != b.promise {
			return cmp.Compare(b.promise, a.promise)
		}
		return slices.Compare(a.rows, b.rows)
	})
	uses := make([]int32, len(s.Rows))
	for _, c := range candidates {
		fresh := 0
		for _, row := range c.rows {
			if uses[row] < freshUses {
				fresh++
			}
		}
		if fresh*rowsPerFresh < len(c.rows) || s.terms(c) > mostTerms || len(chosen) == s.Most {
			continue
		}
		chosen = append(chosen, c)
		for _, row := range c.rows {
			uses[row]++
		}
	}
	return chosen
}

// cutOf returns the zero Cut if it is not violated after all, or if deriving it was stopped.
func (s *Search) cutOf(c candidate, f *flipper, working pace.Func) Cut {
	m := s.Matrix
	flips := f.flips(c.rows, c.rounded)
	for i, node := range flips {
		flips[i] = s.Between(m.Positions[node-1], m.Positions[node])
	}
	rows := make([]matrix.Row, len(c.rows))
	for i, row := range c.rows {
		rows[i] = s.Rows[row]
	}
	derived, finished := Derive(rows, flips, s.Windows, m.Positions[len(m.Positions)-1], working)
	if !finished || len(derived.Terms) > 2*mostTerms ||
		m.Sum(m.AppendEntries(nil, derived.Terms)) > float32(derived.Floor)-leastViolation {
		return Cut{}
	}
	return Cut{derived, slices.Clone(c.rows), flips}
}
