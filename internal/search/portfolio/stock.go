package portfolio

import (
	"slices"
	"sync"

	"github.com/lzend/lzend/internal/search/board"
)

// This many recent parsings guide the solver. Merging takes the latest few of them.
const keptParsings = 6

// stock holds the parsings that the methods build on. It is safe for concurrent use.
type stock struct {
	board *board.Board

	mutex    sync.Mutex
	drifting []int32   // It is as small as the board's parsing, but a parsing of equal size replaces it.
	recent   [][]int32 // These were good enough to be merged. The latest is first.
}

func newStock(b *board.Board) *stock { return &stock{board: b, drifting: b.BestEnds()} }

func (s *stock) best() []int32 {
	posted := s.board.BestEnds()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(posted) < len(s.drifting) {
		s.drifting = posted
	}
	return s.drifting
}

// driftTo makes a parsing the one to build on, unless it is larger. It must have been offered to the board.
func (s *stock) driftTo(ends []int32) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(ends) <= len(s.drifting) {
		s.drifting = ends
	}
}

func (s *stock) remember(ends []int32) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.recent = slices.Concat([][]int32{ends}, s.recent[:min(len(s.recent), keptParsings-1)])
}

// recentParsings returns a list that must not be changed.
func (s *stock) recentParsings() [][]int32 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.recent
}
