package portfolio

import (
	"errors"

	"github.com/lzend/lzend/internal/search/tune"
	"github.com/lzend/lzend/internal/solving"
)

// Each kind of method is allotted a part of the memory. If that is little, it makes do with fewer constraints,
// positions or literals.

// allotment holds the bytes for each kind of method.
type allotment struct{ bound, parser, solver, counts int64 }

// allot divides a part of the memory that the limit and the machine leave. It keeps about a fifth back for garbage.
func (s *search) allot(part float64) (allotment, error) {
	spare, err := s.MemoryToSearch()
	if err != nil {
		return allotment{}, err
	}
	if spare = int64(part * float64(spare)); spare < s.LeastMemory() {
		return allotment{}, errors.New("stopped at the memory limit, which even the smallest search has outgrown")
	}
	var allotted allotment
	if s.leastLiterals() <= min(mostLiterals, spare/4/solving.BytesPerLiteral) {
		allotted.solver = spare / 4
	}
	if tune.Counts && s.Board.Greedy <= tune.CountedPhrases {
		allotted.counts = spare / 4
	}
	allotted.bound = (spare - allotted.solver - allotted.counts) * 2 / 5
	allotted.parser = allotted.bound
	return allotted, nil
}
