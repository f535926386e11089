package lagrange

import (
	"maps"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/search/paths"
)

// In a morphic word a few constraints have millions of supplies, and the first thousands of those show all that the
// others can do. The bound is also a whole number, which seldom rises. So an evaluation is first tried with only the
// early supplies. Only if that promises a higher bound are all gone through, as a stream. If they do not confirm it,
// later trials take more.
const (
	// A first trial takes about so many supplies of each constraint.
	firstTried  = 1 << 12
	triedGrowth = 2
	// So many of a constraint's supplies that a trial has missed become working ones, the latest first.
	mostMissed = 256
	// A trial is made only if it has at most this part of the supplies.
	triedPart = 4
	// With more supplies, a segment of the stream leaves the cache.
	segmentSupplies = 1 << 15
)

// horizon is about where a string with so many occurrences up to a position has had the most of them.
func horizon(last int32, occurrences float32, most int) int32 {
	return int32(float64(last) * min(1, float64(most)/float64(1+occurrences)))
}

// triedEach returns how many supplies of each constraint an evaluation takes, or 0 for all.
func (r *Relaxation) triedEach(priced []int32) int {
	var all, tried float64
	for _, id := range priced {
		all += float64(freeSupplies + r.prices[id].burdened)
		tried += float64(freeSupplies + min(r.prices[id].burdened, float32(r.tried)))
	}
	return r.tried * int(flat.Count(triedPart*tried < all))
}

// confirm sets what a trial's prices prove. It returns false if it was stopped.
func (r *Relaxation) confirm(v *evaluator, trial *Evaluation) bool {
	before := r.Work()
	horizons := v.listing.lastOf
	missed := map[int32][]int32{} // by constraint: where its latest useful supplies start
	cost, finished := v.stream(func(account, first int32) {
		if id := account / 2; first > horizons(id) && !hasSupply(r.working, id, first) {
			missed[id] = append(missed[id][max(0, len(missed[id])-mostMissed+1):], first)
		}
	})
	if trial.Proven = cost.Phrases(); trial.Proven < trial.Phrases() {
		r.tried *= triedGrowth
		r.nextConfirmation = 2*r.Work() - before
	}
	for _, id := range slices.Sorted(maps.Keys(missed)) {
		for _, first := range slices.Compact(slices.Sorted(slices.Values(missed[id]))) {
			r.newSupplies = append(r.newSupplies, r.constraints[id].SupplyFrom(r.index, first, id))
		}
	}
	return finished
}

// stream returns the cost at an evaluator's prices with all supplies, or 0 if that would not fit into the memory.
func (v *evaluator) stream(useful func(account, first int32)) (cost paths.Cost, finished bool) {
	priced := v.priced()
	v.working = nil
	if v.listing = newListing(v.index, v.constraints, priced, nil, v.resources); v.listing == nil {
		return 0, false
	}
	sample := v.listing.sample()
	slices.Sort(sample)
	stream := paths.Stream{Windows: v.windows, Accounts: v.accounts, Useful: useful}
	var w workspace
	for done := int32(0); done < v.index.N; {
		if v.resources.Memory > 0 && streamBytes(stream.Held()) > v.resources.Memory {
			return 0, true
		}
		segment := paths.Stretch{From: done, To: v.index.N}
		if sample = sample[min(len(sample), max(segmentSupplies, stream.Held())/paths.SampleEvery):]; len(sample) > 0 {
			segment.To = max(done+1, sample[0])
		}
		if !v.listing.cover(v.occurrenceEnds(segment), v.resources) || v.draw(&w, segment, v.resources.Pace) == nil {
			return 0, false
		}
		stream.Rectangles = append(stream.Rectangles, w.Rectangles...)
		if !stream.Advance(segment.To, v.resources.Pace) {
			return 0, false
		}
		done = segment.To
	}
	return stream.Cost(), true
}

// streamBytes estimates the memory of a segment after one that has left so many costs.
func streamBytes(held int) int64 { return int64(held) * (2*bytesPerEvaluated + 4*bytesPerNode) }
