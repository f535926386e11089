package index

import (
	"slices"

	"github.com/lzend/lzend/internal/base/bitset"
)

// Suffix sorting by induction (SA-IS, after Nong, Zhang and Chan). A suffix is rising (S-type) if it
// is smaller than the next one, and otherwise falling (L-type). A valley (LMS suffix) is a rising one
// after a falling one. The order of the valleys gives that of all suffixes in two scans (induced
// sorting), and is itself found by sorting a text of at most half the length, whose symbols name the
// stretches between valleys (LMS substrings).
// The standard library's sorter takes only bytes, and hides its array.

// lookAhead is how many entries a scan touches before it needs them, so that their cache misses overlap.
const lookAhead = 64

type sorter[T symbol] struct {
	text           []T
	order          []int32
	counts, places []int32 // by symbol
	touched        T
}

// sortSuffixes fills order, which is as long as text and all zero. Symbols are below alphabet.
func sortSuffixes[T symbol](text []T, order []int32, alphabet int32, tell func(part float64)) {
	if len(text) < 2 {
		return
	}
	buckets := make([]int32, 2*alphabet)
	s := &sorter[T]{text: text, order: order, counts: buckets[:alphabet], places: buckets[alphabet:]}
	for _, c := range text {
		s.counts[c]++
	}
	valleys := s.findValleys()
	s.toBucketEnds()
	count := 0
	for p := range valleys.All {
		s.places[text[p]]--
		order[s.places[text[p]]] = p
		count++
	}
	s.induce()
	tell(0.2)
	if count > 1 {
		s.sortValleys(valleys, count, func(part float64) { tell(0.35 + 0.45*part) })
		tell(0.8)
		s.induce()
	}
}

func (s *sorter[T]) findValleys() bitset.Set {
	valleys := bitset.New(int32(len(s.text)))
	rising := false
	for p := len(s.text) - 1; p > 0; p-- {
		before := s.text[p-1] < s.text[p] || s.text[p-1] == s.text[p] && rising
		if rising && !before {
			valleys.Add(int32(p))
		}
		rising = before
	}
	return valleys
}

func (s *sorter[T]) toBucketEnds() {
	sum := int32(0)
	for c, count := range s.counts {
		sum += count
		s.places[c] = sum
	}
}

func (s *sorter[T]) touch(entries []int32) {
	sum := s.touched
	for _, p := range entries {
		sum += s.text[max(p-1, 0)]
	}
	s.touched = sum
}

// induce sorts all suffixes, given the valleys at the ends of their buckets. An entry is
// complemented while the suffix before it is not for the scan at hand.
func (s *sorter[T]) induce() {
	text := s.text
	order := s.order
	places := s.places
	n := len(s.text)
	s.toBucketEnds()
	for c, count := range s.counts {
		places[c] -= count
	}
	placeFalling := func(p int32) {
		c := text[p]
		if p > 0 && text[p-1] < c {
			p = ^p
		}
		order[places[c]] = p
		places[c]++
	}
	placeFalling(int32(n - 1))
	for i, p := range order {
		if i%lookAhead == 0 {
			s.touch(order[i:min(n, i+lookAhead)])
		}
		order[i] = ^p
		if p > 0 {
			placeFalling(p - 1)
		}
	}
	s.toBucketEnds()
	for i := n - 1; i >= 0; i-- {
		if i%lookAhead == 0 {
			s.touch(order[max(0, i-lookAhead):i])
		}
		p := order[i]
		if p <= 0 {
			order[i] = ^p
			continue
		}
		p--
		c := text[p]
		if p == 0 || text[p-1] > c {
			p = ^p
		}
		places[c]--
		order[places[c]] = p
	}
}

// sortValleys starts from an order that is right up to the next valley, and leaves the valleys,
// sorted, at the ends of their buckets.
func (s *sorter[T]) sortValleys(valleys bitset.Set, count int, tell func(part float64)) {
	order := s.order
	n := len(s.order)
	sorted := order[:0]
	for _, p := range order {
		if valleys.Has(p) {
			sorted = append(sorted, p)
		}
	}
	if names := s.nameValleys(valleys, sorted); int(names) < count {
		reduced := order[n-count:]
		for i, at := n-1, count; at > 0; i-- {
			if order[i] > 0 {
				at--
				reduced[at] = order[i] - 1
			}
		}
		clear(sorted)
		sortSuffixes(reduced, sorted, names, tell)
		reduced = valleys.AppendTo(reduced[:0], 0)
		for i, valley := range sorted {
			sorted[i] = reduced[valley]
		}
	}
	clear(order[count:])
	s.toBucketEnds()
	for i := count - 1; i >= 0; i-- {
		p := order[i]
		s.places[s.text[p]]--
		order[i] = 0
		order[s.places[s.text[p]]] = p
	}
}

// nameValleys numbers the distinct stretches from one valley to the next, from 1. It leaves the
// name of the valley at p in place p/2 of the order's free part.
func (s *sorter[T]) nameValleys(valleys bitset.Set, sorted []int32) (names int32) {
	slots := s.order[len(sorted):]
	clear(slots)
	previous := int32(-1)
	for p := range valleys.All {
		if previous >= 0 {
			slots[previous/2] = p - previous + 1
		}
		previous = p // the last keeps the length 0, and so a name of its own
	}
	var last []T
	for _, p := range sorted {
		stretch := s.text[p : p+slots[p/2]]
		if len(stretch) == 0 || !slices.Equal(stretch, last) {
			names++
		}
		last = stretch
		slots[p/2] = names
	}
	return names
}
