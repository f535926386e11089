// Package counts bounds the optimum from below with a SAT formula on how many ends lie up to some positions. Its size
// follows the phrases and not the length, so it suits long texts of few phrases.
//
// The formula starts nearly empty, and is refined by counterexamples. The engine looks for a model with so many ends.
// If there is none, the bound rises. Otherwise the model is made into ends, and each illegal phrase among them gives
// clauses that the model breaks. If no phrase is illegal, the ends are a parsing of the size that was asked for.
//
//	formula.go   the variables and the clauses
//	counter.go   the clauses on counts, which are too many to be stored
//	place.go     making ends of a model
//	separate.go  making clauses of an illegal phrase
//	ledger.go    what the engine and a certificate are given
package counts

import (
	"math"

	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/ranges"
	"github.com/lzend/lzend/internal/search/sat"
	"github.com/lzend/lzend/internal/search/veripb"
)

// The ranges that have this price are the ones that a bound rests on, and models would take long to find them.
const (
	leastPrice = check.Unit / 16
	// Prices are taken up from so many steps on, and again each time that the steps have grown by this factor.
	firstSteps  = 128
	stepsGrowth = 3
)

// Search keeps the ranges that it has found from one question to the next.
type Search struct {
	index   *index.Index
	memory  int64
	working pace.Func
	placer  *placer

	found     []ranges.Extent
	nextSteps int32
}

// New takes a text that is not empty, and about how many bytes the search may hold.
func New(x *index.Index, memory int64, working pace.Func) *Search {
	return &Search{index: x, memory: memory, working: working, placer: newPlacer(x), nextSteps: firstSteps}
}

// Question asks whether there is a parsing of at most some size. All other fields may be left out.
type Question struct {
	Size   int
	Proof  *veripb.Proof
	Wanted func() bool          // It reports whether the answer is still wanted.
	Prices func() *check.Prices // It returns the latest prices of the subgradient steps, or nil.
}

// Answer answers a Question. The zero value means that it was given up.
type Answer struct {
	Ends    []int32 // of a legal parsing, if one was found
	Refuted bool
	// Meanings are those of the variables of the proof, which is concluded if the size is refuted.
	Meanings []check.Meaning
}

// Ask gives up when it is stopped, when the formula outgrows the memory, or when only phrases with very many sources
// are illegal.
func (s *Search) Ask(q Question) Answer {
	f := newFormula(s.index, int32(q.Size), newLedger(q.Proof))
	f.engine.Pace = func(work int) bool {
		return s.working(work) && (q.Wanted == nil || q.Wanted()) && f.bytes() <= s.memory
	}
	f.addRanges(s.found)
	for {
		if q.Prices != nil {
			s.found = append(s.found, f.addRanges(s.pricedRanges(q.Prices()))...)
		}
		switch f.engine.Solve(math.MaxInt64) {
		case sat.Unsatisfiable:
			f.conclude()
			return Answer{Refuted: true, Meanings: f.meanings}
		case sat.Unknown:
			return Answer{}
		case sat.Satisfiable:
		}
		ends, illegal := s.placer.place(f.cells())
		if len(illegal) == 0 {
			return Answer{Ends: ends}
		}
		f.engine.Retract(0)
		added := f.separate(ends, illegal)
		if len(added) == 0 {
			return Answer{}
		}
		s.found = append(s.found, added...)
		f.engine.Charge(s.placer.takeWork())
	}
}

// pricedRanges lists the ranges that have a high price, if enough steps have been made since the last time. The prices
// may be nil.
func (s *Search) pricedRanges(prices *check.Prices) (priced []ranges.Extent) {
	if prices == nil || prices.Steps < s.nextSteps {
		return nil
	}
	s.nextSteps = stepsGrowth * prices.Steps
	for _, r := range prices.Ranges {
		if r.Price >= leastPrice {
			priced = append(priced, ranges.FromStored(s.index, r).Extent)
		}
	}
	return priced
}
