package linear

import (
	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/search/linear/matrix"
	"github.com/lzend/lzend/internal/search/paths"
)

// After a section has been swept, this file chooses the phrases that are cheap enough to become columns.

// shortPhrase, in nodes, is the length up to which all cheap phrases are listed. Of longer ones,
// only the cheapest into each node and out of it are.
const shortPhrase = 16

// A node's limit is raised by at most this much.
const mostLag = 0.02

// choosePositions takes for each node the end with the highest share in it, or else its last position.
func (w *workspace) choosePositions(s *section, m *matrix.Matrix) {
	l := &w.Layout
	w.positions = flat.Resized(w.positions, int(l.Size()))
	w.shares = flat.Resized(w.shares, int(l.Size()))
	for node := range l.Size() {
		w.positions[node] = l.Last(node)
		w.shares[node] = -1
	}
	for v, to := m.NodeFrom(s.From), m.NodeFrom(s.To+1); v < to; v++ {
		share := float32(0)
		// Only the share may be read, since a neighbouring section is writing the reduced costs of its columns.
		for j := m.FirstInto[v]; j < m.FirstInto[v+1]; j++ {
			share += m.Columns[j].Share
		}
		if node := w.NodeAt(l, m.Positions[v]); share >= w.shares[node] {
			w.positions[node] = m.Positions[v]
			w.shares[node] = share
		}
	}
}

// setLimits raises a node's limit by the reduced cost of the cheapest path over the columns there. Where that path
// lags, as it does in long repeats, many phrases are cheaper than it, and taking only the cheapest would need many
// rounds.
func (w *workspace) setLimits(s *section, of *subject) {
	const noCost = 1e-4
	m := of.matrix
	l := &w.Layout
	w.limits = flat.Resized(w.limits, int(l.Size()))
	for i := range w.limits {
		w.limits[i] = int64(of.limit * paths.Unit)
	}
	done := int32(0)
	for j, to := m.EndingIn(s.Owned); j < to; j++ {
		if c := m.Columns[j]; of.ownReducedCost(j) < noCost {
			last := w.NodeAt(l, c.End)
			for node := max(done, w.NodeAt(l, c.Start)) + 1; node <= last; node++ {
				w.limits[node] += int64(min(mostLag, c.ReducedCost) * paths.Unit)
			}
			done = last
		}
	}
}

// listCheap takes the cheapest path through each cheap node, and the cheap phrases that are short.
func (w *workspace) listCheap(s *section, limit float32) (work int) {
	l := &w.Layout
	last := l.Size() - 1
	s.cheap = s.cheap[:0]
	add := func(start, end int32, reduced int64) {
		// A raised limit counts as a lower reduced cost.
		c := matrix.Column{
			Start: w.positions[start], End: w.positions[end],
			ReducedCost: max(0, inPhrases(reduced-w.limits[end])+limit),
		}
		if s.Owned.Has(c.End) {
			s.cheap = append(s.cheap, c)
		}
	}
	w.into = append(w.into[:0], make([]bool, l.Size())...)
	w.onwards = append(w.onwards[:0], make([]bool, l.Size())...)
	for node := int32(0); node <= last; node++ {
		if w.ReducedCost(node) >= w.limits[node] {
			continue
		}
		var best int32
		best, node = w.bestOfRun(node)
		for v := best; v > 0 && !w.into[v]; v = w.Starts[v] {
			w.into[v] = true
			if v-w.Starts[v] > shortPhrase {
				add(w.Starts[v], v, w.ReducedCost(v))
			}
		}
		for v := best; v < last && !w.onwards[v]; v = w.Next(v) {
			w.onwards[v] = true
			if w.Next(v)-v > shortPhrase {
				add(v, w.Next(v), w.ReducedCost(v))
			}
		}
	}
	return w.ShortPhrases(l, shortPhrase, w.limits, add)
}

// bestOfRun deals with an end between two long phrases, which can often be anywhere in a long run of nodes. It returns
// the cheapest node of the run, and the last.
func (w *workspace) bestOfRun(first int32) (best, last int32) {
	best = first
	last = first
	for last > 0 && last+2 < w.Layout.Size() && last-w.Starts[last] > shortPhrase &&
		w.Next(last+1)-last > shortPhrase &&
		w.Starts[last+1] == w.Starts[last] && w.Next(last+1) == w.Next(last) {
		last++
		if w.ReducedCost(last) <= w.ReducedCost(best) {
			best = last
		}
	}
	return best, last
}
