package bounds

import (
	"fmt"
	"math"
	"slices"
)

// Diving rounds the fractional optimum. The prices keep moving and constraints keep coming, while
// each end is pulled ever harder towards the side of one half on which its share lies. The paths
// settle on a parsing with few illegal phrases, and those are split.

// Fork returns a copy that shares nothing which either will change.
func (r *Relaxation) Fork() *Relaxation {
	fork := &Relaxation{
		index: r.index, constraints: slices.Clone(r.constraints), prices: slices.Clone(r.prices), windows: r.windows,
		newWindows: slices.Clone(r.newWindows), path: slices.Clone(r.path), steps: r.steps, shares: r.Shares(),
	}
	return fork
}

// Dive uses up a fork. It returns the ends of a legal parsing, or nil if it was stopped.
func (r *Relaxation) Dive(steps, workers int, seed uint64, pace Pace) []int32 {
	r.seed = seed
	rounds := max(1, steps/16)
	r.workers, r.pace, r.marks, r.known = workers, pace, r.index.NewMarks(), make(map[extent]bool, len(r.constraints))
	for _, c := range r.constraints {
		r.known[c.extent] = true
	}
	for i := range rounds {
		pull := P("pull", 1) * math.Pow(float64(i+1)/float64(rounds), P("ppow", 1))
		if !r.round(stride{size: float32(P("dsize", 0.04)), pull: float32(pull), trendWeight: float32(1 / P("dt", 4)), meanWeight: 0.1, bounce: float32(P("bounce", 1)), shareWeight: float32(1 / min(P("dmem", 30), 2+float64(rounds)))}) {
			return nil
		}
		if P("v", 0) > 0 && (i+1)%max(1, rounds/8) == 0 {
			fmt.Println("   dive", i, len(r.path), r.Illegal, len(r.constraints), len(r.index.Repair(r.path)))
		}
	}
	var ends []int32
	for _, share := range r.Shares() {
		if share.Value > 0.5 {
			ends = append(ends, share.Position)
		}
	}
	a, b := r.index.Repair(r.path), r.index.Repair(append(ends, r.index.N))
	if P("v", 0) > 0 {
		fmt.Println("   path", len(a), "threshold", len(b))
	}
	if len(b) < len(a) {
		return b
	}
	return a
}

// pulledCosts returns what an end costs at each node, or nil without a pull.
func (s *section) pulledCosts(pull float32, seed uint64) []int32 {
	if pull == 0 {
		return nil
	}
	noise := int32(P("noise", 0.02) * unit / 1024)
	s.endCosts = resized(s.endCosts, len(s.shares))
	for i, share := range s.shares {
		s.endCosts[i] = unit - int32(pull*(share-0.5)*unit) + int32((uint64(s.firsts[i+1])+seed<<32)*0x9e3779b97f4a7c15>>32*0x9e3779b97f4a7c15>>54)*noise
	}
	return s.endCosts
}
