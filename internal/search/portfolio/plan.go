package portfolio

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/compact"
	"github.com/lzend/lzend/internal/program/keep"
	"github.com/lzend/lzend/internal/program/proc"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/wcnf"
)

// denseLevels is the depth of the tree down to which a first formula has every source clause.
const denseLevels = 32

// Plan is how a board is to be worked on.
type Plan struct {
	Encoding    encode.Encoding
	Jobs        int
	Seed        uint64
	Memory      memory.Limit
	Grace       time.Duration
	Keep        keep.Folder
	MaxLiterals int64
	AtMost      *int
	Gap         float64 // in percent of the lower bound; 0 for none
	// Progress is told of the bounds, among them solvers' that have not been examined yet.
	Progress func(lower, upper int, by string)
	Note     func(string)

	Certificate *certify.Folder // nil for none; see Certify
	Resumed     *check.Prices   // from which the bound starts; may be nil

	OutOfMemory atomic.Bool // set once the limit has stopped this process or a solver

	work int64 // after which the portfolio stops; 0 for no limit
}

// settles reports whether bounds answer the plan's question.
func (p *Plan) settles(s board.Standing) bool {
	return s.Optimal() || p.contentWith(s)
}

// contentWith reports whether the plan asks for less than the optimum, and the bounds give that.
func (p *Plan) contentWith(s board.Standing) bool {
	size := len(s.Phrases)
	return p.AtMost != nil && (size <= *p.AtMost || s.Lower.Value > *p.AtMost) || p.WithinGap(s.Lower.Value, size)
}

// WithinGap reports whether the plan has a gap, and the bounds are that close.
func (p *Plan) WithinGap(lower, size int) bool {
	return p.Gap > 0 && 100*float64(size-lower) <= p.Gap*float64(lower)
}

func (p *Plan) settledOn(b *board.Board) bool { return p.settles(b.Standing()) }

// untilSettled returns a context that also ends when the board answers the question, or memory runs out.
func (p *Plan) untilSettled(ctx context.Context, b *board.Board) (limited context.Context, finish func()) {
	ctx, release := p.withinMemory(ctx)
	ctx, cancel := context.WithCancelCause(ctx)
	b.Watch(func(s board.Standing) {
		if p.report(s); p.settles(s) {
			cancel(proc.ErrAbandoned)
		}
	})
	return ctx, func() {
		cancel(nil)
		release()
	}
}

// unlessStopped drops the error of work that was stopped: what the board has still stands.
func unlessStopped(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return nil //nolint:nilerr // being stopped is no failure
	}
	return err
}

func (p *Plan) relax(ctx context.Context, b *board.Board) (*compact.Relaxation, error) {
	relaxation, err := compact.Relax(ctx, b.Index, denseLevels, p.MaxLiterals)
	return relaxation, p.explainSize(err)
}

// keepInstance saves the formula even if the bounds turn out not to need it.
func (p *Plan) keepInstance(ctx context.Context, b *board.Board, name string) error {
	if p.Keep == "" {
		return nil
	}
	formula, err := p.relax(ctx, b)
	if err == nil {
		err = p.Keep.Instance(ctx, name, formula, wcnf.Dialect2022, p.header(b, !formula.Whole()))
	}
	return unlessStopped(ctx, err)
}

func (p *Plan) header(b *board.Board, partial bool) *wcnf.Header {
	if partial {
		return compact.Header(b.Text, b.Variant, partialEncoding)
	}
	return compact.Header(b.Text, b.Variant, string(p.Encoding))
}

// partialEncoding is how a header names a compact instance that lacks source clauses.
const partialEncoding = "compact-partial"

func (p *Plan) report(s board.Standing) { p.Progress(s.Lower.Value, len(s.Phrases), s.Lower.By) }
