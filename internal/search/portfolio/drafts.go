package portfolio

import (
	"time"

	"github.com/lzend/lzend/internal/search/belief"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/lagrange"
)

// The parser's two ways to a new parsing. One that is cut off gives nothing, so each is fitted to
// the time limit.

const (
	// The first propagation is short, for an early result. Each of the next has so many sweeps more,
	// up to a limit that rises while they find nothing better.
	firstSweeps, moreSweeps, usualSweeps, mostSweeps = 16, 64, 128, 512
	// How far propagation leans towards the best parsing and the shares, as logarithms of weights.
	// With twice as much, runs on DNA only find the same parsing again.
	leanToBest, leanToShares = 0.1, 0.2
	// Below this, a share does not make its position take part.
	leastUsefulShare = 0.1
	// propagationPart of the time left may go into a propagation; the rest is for annealing it.
	propagationPart = 0.7

	// A dive makes as many steps as lie behind its guide, within these limits.
	shortestDive, longestDive = 32, 1024
	// Dives get more noise while they find nothing better.
	leastNoise, mostNoise = 0.005, 0.03

	// An annealing has one sweep for so many of the propagation, or steps of the dive.
	sweepsPerAnnealing, stepsPerAnnealing = 4, 6
)

func (p *parser) propagate(latest *guide) draft {
	x, turns := p.board.Index, p.propagation.turns
	run := belief.Run{Sweeps: firstSweeps, Seed: p.seed}
	if turns > 0 {
		run.Sweeps = min(moreSweeps*turns, usualSweeps*(1+p.propagation.fruitless/2), mostSweeps)
	}
	began := time.Now()
	if left, limited := p.task.TimeLeft(); limited {
		// One long run is better than a shorter one and the start of another.
		if fitting := int(propagationPart * float64(left) / float64(p.sweepTime+1)); fitting < 2*run.Sweeps {
			run.Sweeps = max(firstSweeps, fitting)
		}
		run.TimeUsed = func() float64 { return float64(time.Since(began)) / (propagationPart * float64(left)) }
	}
	var shares []lagrange.Share
	if latest != nil {
		shares = latest.shares
	}
	useful := positionsOf(shares, leastUsefulShare)
	positions, work := belief.Positions(x, belief.Choice{
		Known: [][]int32{p.best, useful}, Most: int(p.memory.parser / int64(belief.Bytes(x))), Seed: p.seed,
	})
	if !p.pace(work) {
		return draft{}
	}
	ends := belief.Propagate(x, leaning(positions, p.best, shares), run, p.pace)
	p.sweepTime = time.Since(began) / time.Duration(run.Sweeps)
	return draft{ends: ends, sweeps: run.Sweeps / sweepsPerAnnealing, by: board.ByPropagation}
}

func leaning(positions, best []int32, shares []lagrange.Share) []belief.Place {
	places := make([]belief.Place, len(positions))
	for i, e := range positions {
		places[i].Position = e
		if len(best) > 0 && best[0] == e {
			places[i].Leaning, best = leanToBest, best[1:]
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
