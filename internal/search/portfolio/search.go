package portfolio

import (
	"cmp"
	"context"
	"sync/atomic"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/schedule"
)

// Search carries a plan out on a board.
type Search struct {
	Plan
	board           *board.Board
	resumed         *check.Prices // The lower bound starts from these, unless they are nil.
	memoryPerSolver int64         // Each installed solver may use this many bytes.
	outOfMemory     atomic.Bool
	proofWasFull    atomic.Bool
	longestStretch  int64 // This is the most work that a method has done without giving way.
}

// On returns a search that has not yet run.
func (p Plan) On(b *board.Board) *Search { return &Search{Plan: p, board: b} }

// Spend runs the portfolio without installed solvers, and fails if it is stopped.
func (s *Search) Spend(ctx context.Context) (board.Standing, error) {
	err := s.RunPortfolio(ctx, nil)
	return s.board.Standing(), cmp.Or(err, s.board.Err(), ctx.Err())
}

// RanOutOfMemory reports whether the limit has stopped this process or a solver.
func (s *Search) RanOutOfMemory() bool { return s.outOfMemory.Load() }

func (s *Search) runOutOfMemory(message string) {
	s.outOfMemory.Store(true)
	s.Note(message)
}

func (s *Search) settled() bool { return s.settles(s.board.Standing()) }

func (s *Search) content() bool { return s.contentWith(s.board.Standing()) }

// withinMemory returns a context that ends when memory runs out.
func (s *Search) withinMemory(ctx context.Context) (limited context.Context, release func()) {
	return schedule.WithinMemory(ctx, s.Memory, s.runOutOfMemory)
}

// untilSettled returns a context that also ends when the board answers the question.
func (s *Search) untilSettled(ctx context.Context) (limited context.Context, finish func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	s.board.Watch(func(standing board.Standing) {
		s.report(standing)
		if s.settles(standing) {
			cancel(proc.ErrAbandoned)
		}
	})
	return ctx, func() { cancel(nil) }
}

// unlessStopped drops the error of work that was stopped, since the board's bounds still hold.
func unlessStopped(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil //nolint:nilerr // Being stopped is no failure.
	}
	return err
}
