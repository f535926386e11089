package index

import (
	"slices"

	"github.com/lzend/lzend/internal/base/memory"
	"github.com/lzend/lzend/internal/base/radix"
)

// A string that lies within a head is at the same offset in each use of a word. So the occurrences of many such strings
// can be kept as one short list for each word, and be read out block by block, in the text's order.

// leastUsesPerHead is where listing a string by words starts to save more than it costs.
const leastUsesPerHead = 16

// Wanted asks for the occurrences of a string that end up to a position.
type Wanted struct {
	Match
	Last   int32
	Number int32 // It is the caller's.
}

// RepeatsInWords reports whether a string can be put into word lists, and has far more occurrences than entries there.
func (x *Index) RepeatsInWords(m Match) bool {
	return x.blocks != nil && m.head == anyHead && x.Count(m)/leastUsesPerHead >= int(m.to-m.from)
}

// WordLists holds the occurrences of some strings.
type WordLists struct {
	blocks  *blocks
	firsts  []int       // by word, and one past the last: where its list starts
	entries []wordEntry // Each list has the latest last first.
}

type wordEntry struct{ offset, last, number int32 }

// NewWordLists takes strings that repeat in words.
func (x *Index) NewWordLists(wanted []Wanted) *WordLists {
	if len(wanted) == 0 {
		return &WordLists{}
	}
	b := x.blocks
	byLast := make([]uint64, len(wanted))
	for i, w := range wanted {
		byLast[i] = radix.Pair(w.Last, int32(i))
	}
	byLast = radix.SortByHigh(byLast, nil)
	l := &WordLists{blocks: b, firsts: make([]int, len(b.firstUses))}
	eachEntry := func(visit func(word int32, entry wordEntry)) {
		for _, key := range byLast {
			w := wanted[radix.Low(key)]
			for rank := range x.heads.first.upTo(w.from, w.to, w.Last) {
				head := b.heads[rank]
				for word := head.fromWord; word < head.toWord; word++ {
					if b.earliest[word]+head.offset <= w.Last {
						visit(word, wordEntry{head.offset, w.Last, w.Number})
					}
				}
			}
		}
	}
	eachEntry(func(word int32, _ wordEntry) { l.firsts[word]++ })
	for word := 1; word < len(l.firsts); word++ {
		l.firsts[word] += l.firsts[word-1]
	}
	l.entries = memory.Large[wordEntry](l.firsts[len(l.firsts)-1])
	eachEntry(func(word int32, entry wordEntry) {
		l.firsts[word]--
		l.entries[l.firsts[word]] = entry
	})
	return l
}

// Size counts the entries.
func (l *WordLists) Size() int { return len(l.entries) }

// Each visits the occurrences that end from one position to another, until that returns false.
func (l *WordLists) Each(first, last int32, visit func(end, number int32) bool) {
	if len(l.entries) == 0 {
		return
	}
	boundaries := l.blocks.boundaries.Ends
	for k := l.blocks.boundaries.After(first-1) - 1; boundaries[k] < last; k++ {
		word := l.blocks.words[k]
		for _, entry := range l.entries[l.firsts[word]:l.firsts[word+1]] {
			if entry.last <= boundaries[k] {
				break
			}
			if end := boundaries[k] + entry.offset; first <= end && end <= min(last, entry.last) &&
				!visit(end, entry.number) {
				return
			}
		}
	}
}

// AppendSample appends the rough position of one in every so many occurrences.
func (l *WordLists) AppendSample(positions []int32, every int) []int32 {
	if len(l.entries) == 0 {
		return positions
	}
	live := slices.Clone(l.firsts[1:]) // by word: where the entries end that still have occurrences
	boundaries := l.blocks.boundaries.Ends
	due := 0
	for k, word := range l.blocks.words {
		for live[word] > l.firsts[word] && l.entries[live[word]-1].last <= boundaries[k] {
			live[word]--
		}
		count := live[word] - l.firsts[word]
		for ; due < count; due += every {
			positions = append(positions, boundaries[k]+int32(int(boundaries[k+1]-boundaries[k])*due/count))
		}
		due -= count
	}
	return positions
}
