package portfolio

import (
	"math"
	"sync/atomic"
	"time"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/search/belief"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/positions"
	"github.com/lzend/lzend/internal/search/tune"
)

// A propagation that is stopped halfway gives little, so each is planned to end within the time limit.

const (
	// Propagations get more sweeps while they find nothing better. They also get more on a text of few phrases, where
	// sweeps cost little.
	mostSweeps        = 512
	cheapPhraseSweeps = 800_000
	// A propagation of fewer sweeps than this would not match the best parsing.
	fewestLaterSweeps = 24
	// Steady shares may guide propagation if the gap is less than one phrase in this many.
	tightGap = 64
	// A position with a lower share than this does not take part for that reason alone.
	leastUsefulShare = 0.1
	// A propagation may take this part of the time that is left. The rest is for annealing its parsing.
	propagationPart      = 0.85
	firstPropagationPart = 0.95
	// A run is stretched over all that time if it would need at least one part in this many, since no other run would
	// fit after it.
	usualLeeway = 1.5
	firstLeeway = 3
	// A sweep of a long run takes this part of the time of one in the first run, which mostly builds graphs.
	longRunSpeed = 0.55
)

// propagator is the method that makes drafts by belief propagation.
type propagator struct {
	*parser
	turns, fruitless int
	sweepTime        float64 // A sweep of the last long run took this many nanoseconds.
}

// run sets opened once it has made its short first turn and a long one.
func (p *propagator) run(opened *atomic.Bool) {
	defer opened.Store(true)
	// The first turn gives a parsing after any number of sweeps, so it is made however little time is left.
	for going := p.team.Pace(0); going; going = p.hasTime() {
		saved := p.saved
		p.draftAndAdopt(p.propagate)
		p.task.cores.notePropagated()
		if p.turns == 0 {
			p.task.startOver(float64(p.saved)) // A gain over the first poor parsings says nothing about later turns.
		}
		opened.Store(p.turns > 0)
		p.turns++
		p.fruitless++
		if p.saved > saved {
			p.fruitless = 0
		}
	}
}

func (p *propagator) propagate() draft {
	latest := p.advice.guide.Load()
	run, fitting := p.planRun()
	if fitting < fewestLaterSweeps || !tune.Propagation {
		return draft{ends: p.stock.best(), sweeps: fewestLaterSweeps}
	}
	began := time.Now()
	outcome := p.runFitted(run, latest)
	if outcome.Excess > 1 { // The run did not fit, and annealing needs far less memory.
		return draft{ends: p.stock.best(), sweeps: fewestLaterSweeps}
	}
	made := draft{ends: outcome.Ends}
	p.sweepTime = float64(time.Since(began)) / float64(max(1, outcome.Sweeps))
	if p.turns == 0 {
		p.sweepTime *= longRunSpeed
	}
	sweeps := int(min(float64(run.Sweeps), fitting))
	made.sweeps = sweeps / sweepsPerAnnealing
	if hasLongRepeats(p.stock.best()) {
		made.sweeps = sweeps / sweepsPerAnnealingInRepeats
	}
	return made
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

// planRun also estimates how many sweeps fit into the time limit. Before the first run, any number does.
func (p *propagator) planRun() (run belief.Run, fitting float64) {
	run = belief.Run{Sweeps: p.wantedSweeps(), Seed: p.seed, Memory: p.memory, Leeway: usualLeeway}
	part := propagationPart
	if p.turns == 0 {
		run.Early = func(ends []int32) {
			p.offer(ends, board.ByPropagation)
			p.task.cores.notePropagated()
		}
	}
	switch {
	case isHistory(p.stock.best()): // In a history, sampling makes better use of any time that is left.
		run.Leeway = 1
	case p.turns == 0:
		run.Leeway = firstLeeway
		part = firstPropagationPart
	}
	allowed := part * float64(p.task.cores.scheduler.TimeLeft())
	run.Deadline = time.Now().Add(time.Duration(allowed))
	return run, max(1, allowed) / p.sweepTime
}

func (p *propagator) wantedSweeps() int {
	if p.turns == 0 {
		return tune.FirstSweeps
	}
	wanted := max(tune.UsualSweeps*(1+p.fruitless/2), cheapPhraseSweeps/len(p.stock.best()))
	return min(wanted, tune.UsualSweeps*p.turns, mostSweeps)
}

// guidedPlaces returns the places that the shares point to, or nil if the shares should not guide this run. Where long
// repeats abound, sampling makes better use of them.
func (p *parser) guidedPlaces(latest *guide) []belief.Place {
	tight := latest.atLeast(steady) && tightGap*p.board.Gap() < len(p.stock.best())
	if !tune.Guiding || !tight || isHistory(p.stock.best()) {
		return nil
	}
	chosen := positions.NearParsing(p.board.Index, p.stock.best(), positionsOf(latest.shares, 0), p.team.Pace)
	if len(chosen) > p.mostPlaces {
		return nil
	}
	return leaning(chosen, latest.shares, float32(tune.LeanToShares))
}

// places chooses where ends may be.
func (p *parser) places(latest *guide) []belief.Place {
	x := p.board.Index
	if latest == nil {
		latest = &guide{}
	}
	best := p.stock.best()
	known := append(positionsOf(latest.shares, leastUsefulShare), best...)
	chosen := positions.NearRepeats(x, known, p.mostPlaces, p.seed, p.team.Pace)
	return leaning(chosen, sharesOf(best), float32(tune.LeanToBest))
}

// leaning makes places of positions, and favours those that have a share. The positions must include all of those.
func leaning(positions []int32, towards []paths.Share, strength float32) []belief.Place {
	places := memory.Large[belief.Place](len(positions))
	for i, e := range positions {
		places[i].Position = e
		if len(towards) > 0 && towards[0].Position == e {
			places[i].Leaning = strength * towards[0].Value
			towards = towards[1:]
		}
	}
	return places
}

func sharesOf(ends []int32) []paths.Share {
	shares := make([]paths.Share, len(ends))
	for i, e := range ends {
		shares[i] = paths.Share{Position: e, Value: 1}
	}
	return shares
}

func positionsOf(shares []paths.Share, least float32) (positions []int32) {
	for _, share := range shares {
		if share.Value >= least {
			positions = append(positions, share.Position)
		}
	}
	return positions
}
