package strategy

import (
	"cmp"
	"context"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/parsing"
)

// WithEffort runs the portfolio on one core for an amount of work, in rough milliseconds. Unlike
// a time limit, that gives the same bounds on every run.
func WithEffort(ctx context.Context, text *parsing.Text, variant parsing.Variant, effort int) (Standing, error) {
	board, err := NewBoard(ctx, text, variant)
	if err != nil {
		return Standing{}, err
	}
	plan := &Plan{
		Jobs: 1, MaxLiterals: encode.DefaultMaxLiterals, work: 1_000_000 * int64(max(1, effort)),
		Progress: func(int, int, string) {}, Note: func(string) {},
	}
	err = plan.RunPortfolio(ctx, board, nil)
	return board.Standing(), cmp.Or(err, board.Err(), ctx.Err())
}
