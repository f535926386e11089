package portfolio

import (
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/schedule"
	"github.com/lzend/lzend/internal/search/tune"
)

// Parsing a text greedily, and verifying a parsing, take at most these parts of the board's GreedyTime.
const (
	parsingGreedily = 0.9
	verifying       = 0.6
)

// lookAheadOnOwnCore runs beside the first propagation, which can use only one core at first.
func (s *search) lookAheadOnOwnCore(t *schedule.Task) {
	t.SetWeight(float64(2 * s.Jobs))
	s.lookAhead(t, t.Pace)
}

func (s *search) lookAhead(t *schedule.Task, working pace.Func) {
	if !tune.Lookahead || s.Board.Standing().FoundBy != board.ByGreedy {
		return
	}
	defer s.Stats.Turn(board.ByLookahead, t.Busy)()
	hurry := func(left float64) bool {
		return !t.Scheduler().Fits(left*parsingGreedily+verifying, s.Board.GreedyTime)
	}
	if ends := improve.LookAhead(s.Board.Index, hurry, working); ends != nil {
		s.Stats.Credit(board.ByLookahead, s.Board.Offer(ends, board.ByLookahead))
	}
}
