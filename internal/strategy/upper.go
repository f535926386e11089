package strategy

import "github.com/lzend/lzend/internal/bounds"

const (
	// A dive is this share of the steps behind its guide.
	diveShare                 = 2
	shortestDive, longestDive = 64, 1024
	// The sweeps after a dive are this share of its steps.
	sweepShare = 6
	// mostMerged is how many recent parsings are merged with the best.
	mostMerged = 4
	// The solver's work on one part of a merge, for each phrase and at the least.
	mergeWorkPerPhrase, leastMergeWork = 20_000, 20_000_000
	// patience is the number of dives without a better parsing after which the task's share halves.
	patience = 8
)

// findParsings anneals until there is a guide. From then on it dives, each time with other noise,
// and merges what it finds.
func (f *portfolio) findParsings(t *task) {
	b, x := f.board, f.board.Index
	best, seed := b.bestEnds(), f.Seed<<20
	anneal := func(ends []int32, schedule bounds.Schedule, shares ...[]bounds.Share) []int32 {
		return bounds.NewAnnealer(x, bounds.Candidates(x, ends, shares...), seed, t.pace).Improve(ends, schedule)
	}
	for sweeps := 2; f.guide.Load() == nil && t.pace(0); sweeps, seed = min(2*sweeps, shortestDive), seed+1 {
		best = anneal(best, bounds.Schedule{Sweeps: sweeps, Hot: 0.1, Cold: 0.05})
		b.Offer(best, ByAnnealing)
	}
	var recent [][]int32
	for merged, fruitless := 1, 0; t.pace(0); seed++ {
		latest, before := f.guide.Load(), len(b.bestEnds())
		steps, diver := min(max(shortestDive, latest.Steps()/diveShare), longestDive), latest.Fork()
		found := diver.Dive(steps, f.workers(), seed, t.pace)
		if found == nil {
			return
		}
		found = anneal(found, bounds.Schedule{Sweeps: steps / sweepShare, Hot: 0.06, Cold: 0.03}, latest.Shares(), diver.Shares())
		b.Offer(found, ByDiving)

		if len(found) < len(best) {
			best, found = found, best
		}
		if posted := b.bestEnds(); len(posted) < len(best) {
			best = posted
		}
		recent = append(recent[max(0, len(recent)-merged+1):], found)
		var solved bool
		best, solved = bounds.Merge(x, best, recent, leastMergeWork+mergeWorkPerPhrase*len(best), seed, t.pace)
		b.Offer(best, ByMerging)
		if merged = min(merged+1, mostMerged); !solved {
			merged = max(1, merged/2)
		}

		best = anneal(best, bounds.Schedule{Sweeps: steps / sweepShare, Hot: 0.06, Cold: 0.03}, latest.Shares())
		b.Offer(best, ByAnnealing)
		if fruitless++; len(best) < before {
			fruitless = 0
		}
		t.weight = max(leastWeight, fullWeight*patience/int64(patience+fruitless))
	}
}
