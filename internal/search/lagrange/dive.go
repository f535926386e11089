package lagrange

import (
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/tune"
)

// Diving rounds the fractional optimum. The prices keep moving and constraints keep coming, while
// each end is pulled ever harder towards the side of one half on which its share lies. The paths
// settle on a parsing with few illegal phrases, and those are split.

const (
	// The optimum now moves, so prices need larger steps than late in an ascent. The size is over the
	// root of the dive's length.
	diveStep = 1.7
	// A trend is over this part of the dive. With a shorter one the prices swing, and with a longer one
	// they lag behind the pull; either costs phrases.
	diveTrendPart = 32
	// diveNoise, in the cost of an end, only breaks ties, so that dives differ.
	diveNoise = 0.005
)

// Snapshot is the state of a relaxation at one time. Nothing in it changes.
type Snapshot struct {
	Steps  int
	Shares []paths.Share
	index  *index.Index
	pool   pool
	path   []int32
}

// Snapshot copies what a dive starts from.
func (r *Relaxation) Snapshot() *Snapshot {
	return &Snapshot{r.Steps(), r.Shares(), r.index, r.clone(), slices.Clone(r.path)}
}

// Dive describes one dive.
type Dive struct {
	Steps int
	Seed  uint64
}

// Dive returns the ends of a legal parsing and the last shares, or nil if it was stopped.
func (s *Snapshot) Dive(d Dive, resources Resources) (ends []int32, shares []paths.Share) {
	r := newRelaxation(s.index, resources)
	*r.pool = s.pool.clone()
	r.path = slices.Clone(s.path)
	r.steps = int32(s.Steps)
	r.shares = s.Shares
	rounds := max(1, d.Steps/roundSteps)
	move := stride{
		size:        diveStep / float32(math.Sqrt(float64(rounds*roundSteps))),
		lowPrice:    float32(tune.LowPrice),
		trendWeight: 1 / float32(2+d.Steps/diveTrendPart),
		meanWeight:  1 / float32(2+rounds),
		seed:        d.Seed,
	}
	for i := range rounds {
		move.pull = float32(tune.FinalPull) * float32(i+1) / float32(rounds)
		if !r.round(move) {
			return nil, nil
		}
	}
	shares = r.Shares()
	for _, share := range shares {
		if share.Value > 0.5 {
			ends = append(ends, share.Position)
		}
	}
	ends, work := s.index.RepairCounted(append(ends, s.index.N))
	resources.Pace(work)
	return ends, shares
}

// pull sets what an end costs at each node. The noise is the same for a position throughout a dive.
func (w *workspace) pull(s *section, by stride) {
	w.EndCosts = flat.Resized(w.EndCosts, len(s.shares))
	for i, share := range s.shares {
		w.EndCosts[i] = int32((1 - by.pull*(share-0.5) + diveNoise*index.Noise(s.Firsts[i+1], by.seed)) * paths.Unit)
	}
}
