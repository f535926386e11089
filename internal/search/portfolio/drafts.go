package portfolio

import (
	"cmp"
	"time"

	"github.com/lzend/lzend/internal/search/belief"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/improve"
	"github.com/lzend/lzend/internal/search/lagrange"
)

// The parser's two ways to a new parsing. One that is cut off gives nothing, so each is fitted to
// the time limit.

const (
	// The first propagation is short, for an early result. The others are longer while they find
	// nothing better, and on a text of few phrases, where they cost little.
	firstSweeps, usualSweeps, mostSweeps = 16, 96, 512
	cheapPhraseSweeps                    = 800_000
	// How far propagation leans towards the best parsing, as the logarithm of a weight. With twice as
	// much, runs on DNA only find the same parsing again; with half, they differ too much to be merged.
	leanToBest = 0.1
	// The same for the best parsing and the shares, where those are precise. Vague shares only mislead.
	guidedLeanToBest, leanToShares = 0.15, 0.7
	// Shares are precise after so many steps, if no more than this part of the phrases is in doubt.
	preciseSteps, tightGap = 192, 64
	workPerCandidate       = 200
	// Below this, a share does not make its position take part.
	leastUsefulShare = 0.1
	// propagationPart of the time left may go into a propagation; the rest is for annealing it.
	propagationPart = 0.8
	// usualVisitTime is the nanoseconds of a sweep for each place, until they have been measured.
	usualVisitTime = 200

	// A dive makes as many steps as lie behind its guide, within these limits.
	shortestDive, longestDive = 32, 1024
	// Dives get more noise while they find nothing better.
	leastNoise, mostNoise = 0.005, 0.03

	// An annealing has one sweep for so many of the propagation, or steps of the dive.
	sweepsPerAnnealing, stepsPerAnnealing = 4, 6
)

func (p *parser) propagate(latest *guide) draft {
	began := time.Now()
	places, work := p.places(latest)
	if !p.pace(work) {
		return draft{}
	}
	run := belief.Run{Sweeps: p.wantedSweeps(), Seed: p.seed}
	if left, limited := p.task.TimeLeft(); limited {
		allowed := time.Duration(propagationPart * float64(left))
		if p.propagation.turns > 0 {
			run.Sweeps = p.fitSweeps(run.Sweeps, allowed, len(places))
		}
		run.TimeUsed = func() float64 { return float64(time.Since(began)) / float64(allowed) }
	}
	if run.Sweeps < 2*firstSweeps && p.propagation.turns > 0 { // too few to match the best parsing
		return draft{ends: p.best, sweeps: firstSweeps, by: board.ByAnnealing}
	}
	ends := belief.Propagate(p.board.Index, places, run, p.pace)
	if run.Sweeps > firstSweeps {
		p.visitTime = float64(time.Since(began)) / float64(run.Sweeps*len(places))
	}
	return draft{ends: ends, sweeps: run.Sweeps / sweepsPerAnnealing, by: board.ByPropagation}
}

func (p *parser) wantedSweeps() int {
	if p.propagation.turns == 0 {
		return firstSweeps
	}
	wanted := max(usualSweeps*(1+p.propagation.fruitless/2), cheapPhraseSweeps/len(p.best))
	return min(wanted, usualSweeps*p.propagation.turns, mostSweeps)
}

// fitSweeps takes all the time that is allowed unless that leaves enough for another run.
func (p *parser) fitSweeps(wanted int, allowed time.Duration, places int) int {
	visitTime := cmp.Or(p.visitTime, usualVisitTime*(1+float64(p.board.Index.Explicit)/2))
	if fitting := int(float64(allowed) / visitTime / float64(places)); fitting < wanted*3/2 {
		return fitting
	}
	return wanted
}

// places chooses where ends may be. Precise shares know that better than the text's repeats do.
func (p *parser) places(latest *guide) (places []belief.Place, work int) {
	x, best, most := p.board.Index, p.best, int(p.memory.parser/int64(belief.Bytes(p.board.Index)))
	if latest == nil {
		latest = &guide{}
	}
	if latest.steps >= preciseSteps && tightGap*p.board.Gap() < len(p.best) {
		if positions := improve.Candidates(x, p.best, positionsOf(latest.shares, 0)); len(positions) <= most {
			return leaning(positions, best, guidedLeanToBest, latest.shares), workPerCandidate * len(positions)
		}
	}
	known := [][]int32{p.best, positionsOf(latest.shares, leastUsefulShare)}
	positions, work := belief.Positions(x, belief.Choice{Known: known, Most: most, Seed: p.seed})
	return leaning(positions, best, leanToBest, nil), work
}

func leaning(positions, best []int32, toBest float32, shares []lagrange.Share) []belief.Place {
	places := make([]belief.Place, len(positions))
	for i, e := range positions {
		places[i].Position = e
		if len(best) > 0 && best[0] == e { // the positions have all of them
			places[i].Leaning, best = toBest, best[1:]
		}
		for ; len(shares) > 0 && shares[0].Position <= e; shares = shares[1:] {
			if shares[0].Position == e {
				places[i].Leaning += leanToShares * shares[0].Value
			}
		}
	}
	return places
}

func positionsOf(shares []lagrange.Share, least float32) (positions []int32) {
	for _, share := range shares {
		if share.Value >= least {
			positions = append(positions, share.Position)
		}
	}
	return positions
}

func (p *parser) dive(latest *guide) draft {
	dive := lagrange.Dive{
		Steps: min(latest.steps, longestDive), Seed: p.seed,
		Noise: min(mostNoise, leastNoise*float32(1+p.diving.fruitless)),
	}
	if left, limited := p.task.TimeLeft(); limited && p.divingTime > 0 {
		dive.Steps = max(shortestDive, min(dive.Steps, int(left*8/10/p.divingTime)))
	}
	began := time.Now()
	ends, shares := latest.snapshot.Dive(dive, lagrange.Resources{Workers: max(1, p.Jobs/2), Memory: p.memory.parser, Pace: p.pace})
	p.divingTime = time.Since(began) / time.Duration(dive.Steps)
	others := [][]int32{positionsOf(latest.shares, 0), positionsOf(shares, 0)}
	return draft{ends: ends, others: others, sweeps: dive.Steps / stepsPerAnnealing, by: board.ByDiving}
}
