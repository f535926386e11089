package portfolio

import (
	"math"
	"time"

	"github.com/lzend/lzend/internal/search/belief"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/internal/search/tune"
)

// A position with a lower share than this does not take part for that reason alone.
const leastUsefulShare = 0.1

// propagator is the method that makes drafts by belief propagation.
type propagator struct {
	*parser
	belief.Series
}

func (p *propagator) run() {
	// The first turn gives a parsing after any number of sweeps, so it is made however little time is left.
	for going := p.team.Pace(0); going; going = p.hasTime() {
		saved := p.saved
		p.draftAndAdopt(p.propagate)
		if p.Turns == 0 {
			p.task.startOver(float64(p.saved)) // A gain over the first poor parsings says nothing about later turns.
		}
		p.EndTurn(p.saved > saved)
	}
}

// propagate leaves the best parsing to annealing where a run would not fit into the time or the memory.
func (p *propagator) propagate() draft {
	unchanged := draft{ends: p.stock.best(), sweeps: belief.FewestSweeps}
	run, fitting := p.Next(len(unchanged.ends), p.task.cores.scheduler.TimeLeft())
	if fitting < belief.FewestSweeps || !tune.Propagation {
		return unchanged
	}
	run.Seed = p.seed
	run.Memory = p.memory
	if p.Turns == 0 {
		run.Early = func(ends []int32) { p.offer(ends, board.ByPropagation) }
	}
	if isHistory(unchanged.ends) { // There a longer run gains too little to be worth all the time that is left.
		run.Leeway = 1
	}
	began := time.Now()
	outcome := p.runFitted(run, p.advice.guide.Load())
	if outcome.Excess > 1 {
		return unchanged
	}
	p.Time(outcome, time.Since(began))
	if hasLongRepeats(p.stock.best()) {
		return draft{ends: outcome.Ends, sweeps: min(run.Sweeps, fitting) / sweepsPerAnnealingInRepeats}
	}
	return draft{ends: outcome.Ends, sweeps: min(run.Sweeps, fitting) / sweepsPerAnnealing}
}

// runFitted takes ever fewer places until the run fits into its memory, or until no more can be left out.
func (p *propagator) runFitted(run belief.Run, latest *guide) (outcome belief.Outcome) {
	for before := math.MaxInt; ; {
		places := p.guidedPlaces(latest)
		run.Guided = places != nil
		if !run.Guided {
			places = p.places(latest)
		}
		if !p.team.Pace(0) || len(places) >= before {
			return outcome
		}
		if outcome = belief.Propagate(p.board.Index, places, run, p.team); outcome.Excess <= 1 {
			return outcome
		}
		before = len(places)
		// With fewer places each also has fewer visits, so the square root is often enough.
		p.mostPlaces = int(float64(before) / math.Sqrt(2*outcome.Excess))
	}
}

// guidedPlaces returns the places that the shares point to, or nil if the shares should not guide this run. Where long
// repeats abound, they mislead it.
func (p *parser) guidedPlaces(latest *guide) []belief.Place {
	tight := latest.atLeast(steady) && tightGap*p.board.Gap() < len(p.stock.best())
	if !tune.Guiding || !tight || isHistory(p.stock.best()) {
		return nil
	}
	chosen := positions.NearParsing(p.board.Index, p.stock.best(), paths.Positions(latest.shares, 0), p.team.Pace)
	if len(chosen) > p.mostPlaces {
		return nil
	}
	return belief.Leaning(chosen, latest.shares, float32(tune.LeanToShares))
}

// places chooses where ends may be.
func (p *parser) places(latest *guide) []belief.Place {
	x := p.board.Index
	if latest == nil {
		latest = &guide{}
	}
	best := p.stock.best()
	known := append(paths.Positions(latest.shares, leastUsefulShare), best...)
	chosen := positions.NearRepeats(x, known, p.mostPlaces, p.seed, p.team.Pace)
	return belief.Leaning(chosen, sharesOf(best), float32(tune.LeanToBest))
}

func sharesOf(ends []int32) []paths.Share {
	shares := make([]paths.Share, len(ends))
	for i, e := range ends {
		shares[i] = paths.Share{Position: e, Value: 1}
	}
	return shares
}
