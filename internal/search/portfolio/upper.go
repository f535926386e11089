package portfolio

import (
	"time"

	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/bounds"
	"github.com/lzend/lzend/internal/search/schedule"
)

const (
	// A dive makes as many steps as lie behind its guide, within these limits.
	shortestDive, longestDive = 64, 1024
	// The sweeps after a dive are this share of its steps.
	sweepShare = 6
	// Dives get more noise while they find nothing better.
	leastNoise, mostNoise = 0.005, 0.03
	// mostMerged is how many recent parsings are merged with the best.
	mostMerged = 4
	mergeWork  = 200_000_000 // for each part
	// guidingDives is how many dives the solver is told of.
	guidingDives = 6
	// patience is the number of dives without a better parsing after which the task's share halves.
	patience = 8
)

// parser is the worker that finds parsings.
type parser struct {
	*portfolio
	task      *schedule.Task
	seed      uint64
	best      []int32 // as small as the board's, but it drifts
	recent    [][]int32
	merged    int // how many of those the solver has coped with
	fruitless int
}

// findParsings anneals until there is a guide. From then on it dives, each time with other noise,
// and merges what it finds.
func (f *portfolio) findParsings(t *schedule.Task) {
	p := &parser{portfolio: f, task: t, seed: f.Seed << 20, best: f.board.BestEnds(), merged: 1}
	for sweeps := 2; f.guide.Load() == nil && t.Pace(0); sweeps = min(2*sweeps, shortestDive) {
		p.best = p.anneal(p.best, bounds.Schedule{Sweeps: sweeps, Hot: 0.1, Cold: 0.05})
		f.board.Offer(p.best, board.ByAnnealing)
	}
	var perStep time.Duration
	for t.Pace(0) {
		latest, before, began := f.guide.Load(), len(f.board.BestEnds()), time.Now()
		steps := min(max(shortestDive, latest.Steps()), longestDive)
		// A dive that is cut off gives nothing, so the last is fitted to the time limit.
		if left, limited := t.TimeLeft(); limited && perStep > 0 {
			if fitting := int(left * 9 / 10 / perStep); fitting < 2*steps {
				steps = max(shortestDive/2, fitting)
			}
		}
		p.dive(latest, steps)
		perStep = time.Since(began) / time.Duration(steps)
		if p.fruitless++; len(p.best) < before {
			p.fruitless = 0
		}
		t.SetWeight(schedule.FullWeight * patience / (patience + p.fruitless))
	}
}

func (p *parser) anneal(ends []int32, cooling bounds.Schedule, shares ...[]bounds.Share) []int32 {
	if !p.task.Pace(0) {
		return ends
	}
	p.seed++
	return bounds.NewAnnealer(p.board.Index, bounds.Candidates(p.board.Index, ends, shares...), p.seed, p.task.Pace).Improve(ends, cooling)
}

func (p *parser) dive(from *guide, steps int) {
	diver, polish := from.Fork(), bounds.Schedule{Sweeps: steps / sweepShare, Hot: 0.055, Cold: 0.03}
	found := diver.Dive(bounds.Descent{
		Steps: steps, Noise: min(mostNoise, leastNoise*float32(1+p.fruitless)), Seed: p.seed, Workers: p.goroutines(),
	}, p.task.Pace)
	if found == nil {
		return
	}
	found = p.anneal(found, polish, from.Shares(), diver.Shares())
	p.board.Offer(found, board.ByDiving)
	dives := [][]int32{found}
	if earlier := p.dives.Load(); earlier != nil {
		dives = append(dives, (*earlier)[:min(len(*earlier), guidingDives-1)]...)
	}
	p.dives.Store(&dives)
	if len(found) < len(p.best) {
		p.best, found = found, p.best
	}
	if posted := p.board.BestEnds(); len(posted) < len(p.best) {
		p.best = posted
	}
	// A much larger parsing has nothing to give, and makes the merge hard.
	if 100*len(found) > 101*len(p.best)+100*narrowGap || !p.task.Pace(0) {
		return
	}
	p.recent = append(p.recent[max(0, len(p.recent)-p.merged+1):], found)
	var solved bool
	p.best, solved = bounds.Merge(p.board.Index, p.best, p.recent, mergeWork, p.seed, p.task.Pace)
	p.board.Offer(p.best, board.ByMerging)
	if p.merged = min(p.merged+1, mostMerged); !solved {
		p.merged = max(1, p.merged/2)
	}
	p.best = p.anneal(p.best, polish, from.Shares())
	p.board.Offer(p.best, board.ByAnnealing)
}
