package strategy

import (
	"sync/atomic"
	"time"

	"github.com/lzend/lzend/encode"
	"github.com/lzend/lzend/wcnf"
)

// denseLevels is the depth of the tree down to which a first formula has every source clause.
const denseLevels = 32

// Plan is how a board is to be worked on.
type Plan struct {
	Encoding    encode.Encoding
	Jobs        int
	Seed        uint64
	Memory      int64
	Grace       time.Duration
	Keep        string
	MaxLiterals int64
	AtMost      *int
	// Progress is told of the bounds, among them solvers' that have not been examined yet.
	Progress func(lower, upper int, by string)
	Note     func(string)

	OutOfMemory atomic.Bool // set once the limit has stopped this process or a solver

	work int64 // after which the portfolio stops; 0 for no limit
}

// settles reports whether bounds answer the plan's question.
func (p *Plan) settles(s Standing) bool {
	return s.Optimal() || p.AtMost != nil && (len(s.Phrases) <= *p.AtMost || s.Lower.Value > *p.AtMost)
}

func (p *Plan) settledOn(b *Board) bool { return p.settles(b.Standing()) }

func (p *Plan) header(b *Board, partial bool) *wcnf.Header {
	header := &wcnf.Header{
		Encoding: string(p.Encoding), Variant: string(b.Variant),
		Symbols: string(b.Text.Symbols()), Text: b.Text.Slice(0, b.Text.Len()),
	}
	if partial {
		header.Encoding = partialEncoding
	}
	return header
}

// partialEncoding is how a header names a compact instance that lacks source clauses.
const partialEncoding = "compact-partial"

func (p *Plan) report(s Standing) { p.Progress(s.Lower.Value, len(s.Phrases), s.Lower.By) }
