package strategy

import (
	"cmp"
	"context"

	"github.com/lzend/lzend/encode"
)

// WithEffort runs the portfolio on one core for an amount of work, in rough milliseconds, or until
// it is known whether atMost phrases suffice, if that is not nil. Unlike a time limit, that gives
// the same bounds on every run.
func (b *Board) WithEffort(ctx context.Context, effort int, atMost *int) (Standing, error) {
	plan := &Plan{
		Jobs: 1, MaxLiterals: encode.DefaultMaxLiterals, AtMost: atMost, work: 1_000_000 * int64(max(1, effort)),
		Progress: func(int, int, string) {}, Note: func(string) {},
	}
	err := plan.RunPortfolio(ctx, b, nil)
	return b.Standing(), cmp.Or(err, b.Err(), ctx.Err())
}
