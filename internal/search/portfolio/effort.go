package portfolio

import (
	"cmp"
	"context"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/search/board"
)

// WithEffort returns a plan for one core and an amount of work, in rough milliseconds. Unlike a time
// limit, that gives the same bounds on every run.
func WithEffort(effort int) *Plan {
	return &Plan{
		Jobs: 1, MaxLiterals: encode.DefaultMaxLiterals, work: 1_000_000 * int64(max(1, effort)),
		Progress: func(int, int, string) {}, Note: func(string) {},
	}
}

// Spend runs the portfolio without helpers, and fails if it is stopped.
func (p *Plan) Spend(ctx context.Context, b *board.Board) (board.Standing, error) {
	err := p.RunPortfolio(ctx, b, nil)
	return b.Standing(), cmp.Or(err, b.Err(), ctx.Err())
}
