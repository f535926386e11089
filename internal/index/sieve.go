package index

// Sieve gives each position a need: the length from which an occurrence that ends there is of
// interest. It finds those among all occurrences, and passes over whole blocks of the others.
type Sieve struct {
	index *Index
	needs minima // by rank
}

// NewSieve returns a sieve whose needs are yet to be set.
func (x *Index) NewSieve() *Sieve { return &Sieve{x, minima{make([]int32, x.N)}} }

// SieveBytes is about what a sieve holds: four bytes for each position, and the minima above those.
func (x *Index) SieveBytes() int64 { return 4 * int64(x.N) * fanOut / (fanOut - 1) }

// Set gives the positions of some ranks their needs. Different ranks may be set concurrently.
func (s *Sieve) Set(fromRank, toRank int32, need func(position int32) int32) {
	for rank := fromRank; rank < toRank; rank++ {
		s.needs[0][rank] = need(s.index.order[0][rank])
	}
}

// Complete must come between the last Set and the first Walk.
func (s *Sieve) Complete() { s.needs = newMinima(s.needs[0]) }

// Walk goes through the earlier positions that end like one, those that share most first.
type Walk struct {
	*Sieve
	end          int32
	below, above frontier
}

// frontier is the next rank on one side, and what it shares.
type frontier struct{ rank, shared int32 }

// Walk starts a walk through the occurrences of the suffixes of prefix e, up to some length.
func (s *Sieve) Walk(e, longest int32) Walk {
	w := Walk{Sieve: s, end: e}
	w.below = w.down(frontier{s.index.rank[e], longest})
	w.above = w.up(frontier{s.index.rank[e], longest})
	return w
}

// mayHold tells whether a block of ranks may have a position of interest.
func (w *Walk) mayHold(height int, block, shared int32) bool {
	return w.needs[height][block] <= shared && w.index.order[height][block] < w.end
}

func (w *Walk) down(from frontier) frontier {
	x := w.index
	shared := min(from.shared, x.shared[0][from.rank])
	for height, block := 0, from.rank-1; shared >= x.ShortestCopy(); {
		switch {
		case !w.mayHold(height, block, shared):
			shared = min(shared, x.shared[height][block])
			for ; block%fanOut == 0 && height+1 < len(w.needs); height++ {
				block /= fanOut
			}
			block--
		case height == 0:
			return frontier{block, shared}
		default:
			height--
			block = block*fanOut + fanOut - 1
		}
	}
	return frontier{}
}

func (w *Walk) up(from frontier) frontier {
	x := w.index
	shared := from.shared
	for height, block := 0, from.rank+1; shared >= x.ShortestCopy() && int(block) < len(w.needs[height]); {
		if height == 0 {
			shared = min(shared, x.shared[0][block])
		}
		switch {
		case !w.mayHold(height, block, shared):
			shared = min(shared, x.shared[height][block])
			for block++; block%fanOut == 0 && height+1 < len(w.needs); height++ {
				block /= fanOut
			}
		case height == 0:
			return frontier{block, shared}
		default:
			height--
			block *= fanOut
		}
	}
	return frontier{}
}

// Next returns a position and how much it shares, which is less than ShortestCopy at the end. From now on only
// suffixes of up to this length matter. Every position whose need is within both comes up, and a few others.
func (w *Walk) Next(longest int32) (position, shared int32) {
	var at frontier
	switch {
	case max(w.below.shared, w.above.shared) == 0:
		return 0, 0
	case w.below.shared >= w.above.shared:
		at = frontier{w.below.rank, min(w.below.shared, longest)}
		w.below = w.down(at)
	default:
		at = frontier{w.above.rank, min(w.above.shared, longest)}
		w.above = w.up(at)
	}
	return w.index.order[0][at.rank], at.shared
}
