package portfolio

import (
	"slices"
	"sync"

	"github.com/lzend/lzend/internal/search/board"
)

// keptParsings is how many recent ones guide the solver. Merging takes the latest few of them.
const keptParsings = 6

// stock is the parsings that the methods which look for better ones share. It is safe for concurrent use.
type stock struct {
	board *board.Board

	mutex    sync.Mutex
	drifting []int32   // as small as the board's parsing, but replaced by any that is no larger
	recent   [][]int32 // that were good enough to be merged, the latest first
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

// driftTo takes a parsing that has been offered to the board.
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

// recentParsings must not be changed.
func (s *stock) recentParsings() [][]int32 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.recent
}
