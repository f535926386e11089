package bounds

import (
	"math"
	"slices"
)

// Diving rounds the fractional optimum. The prices keep moving and constraints keep coming, while
// each end is pulled ever harder towards the side of one half on which its share lies. The paths
// settle on a parsing with few illegal phrases, and those are split.

const (
	finalPull       = 0.55
	diveStep        = 0.9 // over the root of the dive's length
	diveTrendMemory = 4
	diveMemory      = 30
)

// Fork returns a copy for Shares, for Dive and for further forks.
func (r *Relaxation) Fork() *Relaxation {
	return &Relaxation{
		index: r.index, constraints: slices.Clone(r.constraints), prices: slices.Clone(r.prices), windows: r.windows,
		newWindows: slices.Clone(r.newWindows), path: slices.Clone(r.path), steps: r.steps, shares: r.Shares(),
	}
}

// Descent describes one dive.
type Descent struct {
	Steps   int
	Noise   float32 // in the cost of an end, in phrases; it makes dives differ
	Seed    uint64
	Workers int
}

// Dive uses up a fork. It returns the ends of a legal parsing, or nil if it was stopped.
func (r *Relaxation) Dive(d Descent, pace Pace) []int32 {
	r.workers, r.seed, r.pace = d.Workers, d.Seed, pace
	r.marks, r.known = r.index.NewMarks(), make(map[extent]bool, len(r.constraints))
	for _, c := range r.constraints {
		r.known[c.extent] = true
	}
	rounds := max(1, d.Steps/roundSteps)
	move := stride{
		size: diveStep / float32(math.Sqrt(float64(rounds*roundSteps))), noise: d.Noise,
		trendWeight: 1.0 / diveTrendMemory, meanWeight: 1 / float32(min(diveMemory, 2+rounds)),
	}
	for i := range rounds {
		if move.pull = finalPull * float32(i+1) / float32(rounds); !r.round(move) {
			return nil
		}
	}
	var ends []int32
	for _, share := range r.Shares() {
		if share.Value > 0.5 {
			ends = append(ends, share.Position)
		}
	}
	return r.index.Repair(append(ends, r.index.N))
}

// pull sets what an end costs at each node. The noise is the same for a position throughout a dive.
func (s *section) pull(force, noise float32, seed uint64) {
	for i, share := range s.shares {
		const mix = 0x9e3779b97f4a7c15
		draw := float32(int32(((uint64(s.firsts[i+1])+seed<<32)*mix>>32*mix)>>54)) / 1024
		s.endCosts[i] = int32((1 - force*(share-0.5) + noise*draw) * unit)
	}
}
