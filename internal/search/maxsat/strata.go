package maxsat

import "github.com/lzend/lzend/internal/search/sat"

// Weights. A core raises the bound only by its lightest member, so the heavy terms are assumed
// first, and lighter ones join when those have a model (stratification). Each such model is an
// upper bound, and a term that weighs more than the gap must then be free (hardening).

// firstSearch is the number of conflicts for a model before any core is looked for.
const firstSearch = 20_000

func (s *Solver) preferFreeTerms() {
	for _, t := range s.terms {
		s.engine.Prefer(t.free)
	}
}

func (s *Solver) findAnyModel() {
	s.preferFreeTerms()
	if s.engine.Solve(firstSearch) == sat.Satisfiable {
		s.keepModel(s)
	}
}

// lowerStratum lets in the next lighter terms, down to half the weight of the heaviest of them.
func (s *Solver) lowerStratum() {
	heaviest := uint64(0)
	for _, t := range s.active {
		if weight := s.terms[t].weight; weight < s.stratum {
			heaviest = max(heaviest, weight)
		}
	}
	s.stratum = heaviest/2 + 1
}

func (s *Solver) harden() {
	if !s.hardens || s.model == nil || s.lower >= s.upper {
		return
	}
	for _, i := range s.active {
		if t := s.terms[i]; t.weight > s.upper-s.lower {
			s.engine.AddClause(0, t.free)
		}
	}
}
