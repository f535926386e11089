// Package solving holds one search on a text: its options, its limits and its board. It runs the solvers that a user
// has named. With none named, the package portfolio chooses the methods.
//
//	plan.go, search.go      the options, and the state of a run
//	memory.go, company.go   its limits, alone or beside other searches
//	certificate.go          going on from a certificate
//	formula.go, named.go    the formula that solvers are given, and running them
//	attempt.go, optima.go   the built-in solver, for an optimum or for all of them
package solving

import (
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
	Board           *board.Board
	Resumed         *check.Prices // The lower bound starts from these, unless they are nil.
	MemoryPerSolver int64         // Each installed solver may use this many bytes.
	outOfMemory     atomic.Bool
	proofWasFull    atomic.Bool
}

// On returns a search that has not yet run.
func (p Plan) On(b *board.Board) *Search { return &Search{Plan: p, Board: b} }

// RanOutOfMemory reports whether the limit has stopped this process or a solver.
func (s *Search) RanOutOfMemory() bool { return s.outOfMemory.Load() }

// RunOutOfMemory records that, with a note.
func (s *Search) RunOutOfMemory(message string) {
	s.outOfMemory.Store(true)
	s.Note(message)
}

// Settled reports whether the bounds answer the plan's question.
func (s *Search) Settled() bool { return s.settles(s.Board.Standing()) }

func (s *Search) content() bool { return s.contentWith(s.Board.Standing()) }

// withinMemory returns a context that ends when memory runs out.
func (s *Search) withinMemory(ctx context.Context) (limited context.Context, release func()) {
	return schedule.WithinMemory(ctx, s.Memory, s.RunOutOfMemory)
}

// UntilSettled returns a context that also ends when the board answers the question.
func (s *Search) UntilSettled(ctx context.Context) (limited context.Context, finish func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	s.Board.Watch(func(standing board.Standing) {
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
