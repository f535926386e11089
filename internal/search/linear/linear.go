// Package linear solves the linear program of the lower bound precisely, and strengthens it with cuts.
//
// Its columns are the few phrases that are nearly cheap enough for a share, and its rows are ranges, stairs
// and cuts with all their supplies. A round moves the shares and prices, takes the bound, and then renews
// the columns and the rows.
//
//	linear.go           the first half of a round: solving
//	strengthen.go       the second half: which rows are looked for, and when
//	rows.go, stored.go  the rows in use, and to and from a certificate
//	columns.go          the columns in use
//	evaluator.go,       the exact bound, and the phrases that are cheap
//	cheap.go
//	matrix              what the rows say about the columns; the other folders meet only there
//	pdhg                the optimiser
//	unserved, zerohalf  finding ranges and stairs; finding cuts
package linear

import (
	"math"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/linear/pdhg"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/search/tune"
)

const (
	// The first rounds are short, since much is new.
	firstRounds     = 4
	firstIterations = 50
	// mostTermsPerPhrase limits the rows. A round goes through all their terms, and it can divide that work only among
	// stretches of some hundred phrases.
	mostTermsPerPhrase = 2000
	// SettlingRounds is how many gain nothing. After them the shares are good enough to be rounded.
	SettlingRounds = 7
	// Those take so much work for each window and supply, and twice as much on a text of so many phrases.
	workPerItem    = 7000
	slowingPhrases = 80_000
	workPerSieved  = 25 // for each byte of the sieve, which every search for ranges fills
	bytesPerPhrase = 8000
	bytesPerItem   = 300
	// Lower shares than this are not reported.
	leastShare = 0.005
)

// Program holds the rows and columns that are in use.
type Program struct {
	pool
	index     *index.Index
	team      *pace.Meter
	memory    int64
	mostTerms int64
	seed      uint64
	columns   []matrix.Column
	windows   paths.Windows
	evaluator evaluator

	rounds int
	last   round
	pacing pacing
}

// round holds what a round has found.
type round struct {
	matrix *matrix.Matrix
	cheap  []matrix.Column
	cost   int64
	// The first is what the bound would be if only the columns existed. The true bound is lower by the second.
	promised, lag float64
}

// Start holds what a program begins with.
type Start struct {
	Prices  *check.Prices // They must be true of the text.
	Parsing []int32
	Memory  int64 // bytes, about
	Seed    uint64
}

// Needs estimates the work of a program's SettlingRounds, and its memory. It takes the windows and supplies of the
// prices to start from, and the further supplies that their constraints would bring. With too many, the work is
// infinite.
func Needs(x *index.Index, phrases, items, further int) (startUp float64, bytes int64) {
	bytes = int64(phrases)*bytesPerPhrase + int64(items)*bytesPerItem + x.SieveBytes()
	if items+further > phrases*mostTermsPerPhrase/2 {
		return math.Inf(1), bytes
	}
	startUp = workPerItem * float64(items+further) * (1 + float64(phrases)/slowingPhrases)
	return startUp + workPerSieved*float64(x.SieveBytes()), bytes
}

// New returns nil if it was stopped.
func New(x *index.Index, start Start, team pace.Team) *Program {
	p := &Program{
		pool:      pool{known: map[ranges.Extent]bool{}},
		index:     x,
		team:      &pace.Meter{Team: team},
		memory:    start.Memory - x.SieveBytes(),
		mostTerms: mostTermsPerPhrase * int64(len(start.Parsing)),
		seed:      start.Seed,
		columns:   phrasesOf(start.Parsing, 1),
		windows:   paths.WindowsOf(start.Prices).With(paths.AllWindows(x)),
		evaluator: evaluator{index: x},
	}
	if stored := start.Prices.Phrases; len(stored) > 0 {
		p.columns = restoredColumns(stored)
		p.rounds = firstCutRound
	}
	if !p.restore(start.Prices) || !p.Solve(start.Parsing) {
		return nil
	}
	if p.rounds > firstCutRound {
		p.pacing.resume(p.rounds, p.last.lag, float64(len(start.Parsing))-p.last.promised, start.Seed)
	}
	return p
}

// Solve is the first half of a round. It takes a good parsing, and returns false if it was stopped or has
// outgrown its memory; the program is then of no more use.
func (p *Program) Solve(parsing []int32) bool {
	m := p.renewMatrix(parsing)
	if m == nil || p.last.matrix != nil && !p.optimise(m) {
		return false
	}
	p.rounds++
	p.pacing.decide(p.rounds, p.last.lag, float64(len(parsing))-p.last.promised)
	s := &subject{
		matrix: m, rows: p.rows, costs: m.Costs(p.prices()), windows: p.windows, parsing: parsing, limit: enteringCost,
	}
	s.own = m.Cheapest(s.costs)
	if p.pacing.cutsDue {
		s.limit = nearCost
	}
	cost, cheap, going := p.evaluator.run(s, p.team)
	promised := s.own.From[0] + p.toll()
	p.last = round{matrix: m, cheap: cheap, cost: cost, promised: promised, lag: promised - float64(cost)/paths.Unit}
	s.ageColumns()
	return going
}

func (p *Program) optimise(m *matrix.Matrix) bool {
	prices := p.prices()
	highest := make([]float32, len(p.rows))
	for i := range highest {
		highest[i] = p.rows[i].highestNextPrice()
	}
	iterations := tune.Iterations
	if p.rounds < firstRounds {
		iterations = firstIterations
	}
	if !pdhg.Solve(m, prices, highest, iterations, p.team) {
		return false
	}
	for i, price := range prices {
		p.rows[i].price = price
	}
	return true
}

// Cost returns the cost of the cheapest path at the latest prices.
func (p *Program) Cost() paths.Cost { return paths.Cost(p.last.cost) }

// Prices returns the latest prices. It must be called before Strengthen.
func (p *Program) Prices() *check.Prices {
	prices := p.stored(p.windows)
	prices.Phrases = storedColumns(p.columns)
	return prices
}

// Rounds counts the rounds so far. A program that was resumed with its columns counts as past its first ones.
func (p *Program) Rounds() int { return p.rounds }

// Shares lists the shares of the ends that are not nearly zero.
func (p *Program) Shares() []paths.Share { return sharesOf(p.columns, leastShare) }
