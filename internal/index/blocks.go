package index

import (
	"bytes"
	"slices"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/memory"
)

// blocks is the second level, and what ties it to the first. A block is a use of its word. The uses are listed word by
// word in alphabetical order, so those of all words that begin with one head are a range of that list.
type blocks struct {
	level   // of the boundaries at which blocks begin; 0 has the rank 0
	trigger int32

	boundaries *flat.Finder // Block k has the positions after the k-th of these, up to the next.
	words      []int32      // by block
	ranks      []int32      // by block: that of the boundary before it

	uses                 minima  // The boundary before each. Those of one word are sorted by rank.
	firstUses            []int32 // by word, and one past the last
	starts               []int32 // by word: where its block is in the dictionary
	earliest             []int32 // by word: the boundary before its first use
	rankOfUse, useOfRank []int32
	heads                []head // by rank, and one past the last
}

type head struct {
	fromWord, toWord int32 // These begin with it.
	offset           int32 // This is its length without the trigger.
	before           int32 // So many positions have heads of lower ranks.
}

func (b *blocks) usesOf(rank int32) run {
	h := &b.heads[rank]
	from := b.firstUses[h.fromWord]
	return run{&b.uses, from, from + b.heads[rank+1].before - h.before, h.offset}
}

// blockBuilder makes both levels of a text that is split.
type blockBuilder struct {
	*builder
	*split
	spelt    *flat.Finder // The words end there, once they are written one after the other.
	alphabet []int32      // by word: its place in alphabetical order
}

// spellWords writes the words one after the other.
func spellWords[T symbol](text []T, s *split) (spelt []T, ends []int32) {
	spelt = memory.Large[T](int(s.size))[:0]
	ends = make([]int32, len(s.words))
	for id, w := range s.words {
		spelt = append(spelt, text[w.from:w.to]...)
		ends[id] = int32(len(spelt))
	}
	return spelt, ends
}

// inDictionary takes a position of a word as it is spelt. The dictionary leaves the triggers out.
func (b *blockBuilder) inDictionary(id, spelt int32) int32 { return spelt - id*b.trigger }

// lastHead is the rank of a whole word.
func (b *blockBuilder) lastHead(id int32) int32 {
	return b.headAt[b.inDictionary(id, b.spelt.Ends[id])]
}

// sortAlphabetically leaves the first word, which has no trigger before it, in front.
func (b *blockBuilder) sortAlphabetically() {
	ids := make([]int32, len(b.words))
	for id := range ids {
		ids[id] = int32(id)
	}
	spell := func(id int32) []byte { return b.text.part(b.words[id].from, b.words[id].to) }
	slices.SortFunc(ids[1:], func(v, w int32) int { return bytes.Compare(spell(v), spell(w)) })
	b.alphabet = make([]int32, len(ids))
	b.blocks.firstUses = make([]int32, len(ids)+1)
	for at, id := range ids {
		b.alphabet[id] = int32(at)
		b.blocks.firstUses[at+1] = b.blocks.firstUses[at] + b.words[id].uses
	}
}

// offsetIn returns the word of a position as it is spelt, and how far it is from the trigger.
func (b *blockBuilder) offsetIn(spelt int32) (id, offset int32) {
	if id = int32(b.spelt.After(spelt - 1)); id == 0 {
		return 0, spelt
	}
	return id, spelt - b.spelt.Ends[id-1] - b.trigger
}

// mergeHeads takes the sorted positions of the spelt words, and keeps the first of each head. It leaves its position in
// the dictionary in the order, and returns the number of heads.
func (b *blockBuilder) mergeHeads(words *sorted) (count int32) {
	common := int32(0)
	for rank, spelt := range words.order {
		common = min(common, words.shared[rank])
		id, offset := b.offsetIn(spelt)
		if offset <= 0 {
			continue
		}
		at := b.inDictionary(id, spelt)
		if id == 0 || common < offset+b.trigger {
			words.order[count] = at
			words.shared[count] = common
			count++
		}
		words.order[count-1] = min(words.order[count-1], at)
		b.headAt[at] = count - 1
		common = unlimited
	}
	words.shared[count] = 0
	return count
}

// describeHeads goes through the dictionary backwards, so that the first position of a head is met last.
func (b *blockBuilder) describeHeads(count int32) {
	heads := memory.Large[head](int(count + 1))
	first := memory.Large[int32](int(count))
	b.blocks.starts = make([]int32, len(b.words))
	b.blocks.earliest = make([]int32, len(b.words))
	for id, w := range slices.Backward(b.words) {
		boundary := w.from + min(int32(id), 1)*b.trigger
		start := b.inDictionary(int32(id), b.spelt.Ends[id]) - (w.to - boundary)
		word := b.alphabet[id]
		b.blocks.starts[word] = start
		b.blocks.earliest[word] = boundary
		for e := w.to; e > boundary; e-- {
			rank := b.headAt[start+e-boundary]
			h := &heads[rank]
			if h.before == 0 {
				h.fromWord = word
			}
			*h = head{min(h.fromWord, word), max(h.toWord, word+1), e - boundary, h.before + w.uses}
			first[rank] = e
		}
	}
	positions := int32(0)
	for rank := range heads {
		heads[rank].before, positions = positions, positions+heads[rank].before
	}
	b.blocks.heads = heads
	b.heads.first = newMinima(first)
}

// sortBoundaries sorts the sequence of words, in which each is named by its order among the whole words.
func (b *blockBuilder) sortBoundaries() {
	lastHeads := make([]int32, len(b.words))
	for id := range lastHeads {
		lastHeads[id] = b.lastHead(int32(id))
	}
	inOrder := slices.Sorted(slices.Values(lastHeads))
	names := make([]int32, len(b.words))
	for id, rank := range lastHeads {
		name, _ := slices.BinarySearch(inOrder, rank)
		names[id] = int32(name)
	}
	// The boundary 0 has the lowest rank, and the text's end begins no block.
	count := len(b.wordOf)
	order := memory.Large[int32](count)
	shared := memory.Large[int32](count + 1)
	ranks := memory.Large[int32](count)
	sequence := sorted{order: order[1:], shared: shared[1:], scratch: ranks}
	sortPrefixes(b.builder, &sequence, b.wordOf[:count-1], func(id int32) int32 { return names[id] }, len(names))
	b.inChunks(int32(count), func(from, to int32) {
		for rank := from; rank < to; rank++ {
			if k, equal := order[rank], shared[rank]; rank > 1 { // The first word is like no other.
				unlike := b.heads.between(lastHeads[b.wordOf[k-equal-1]], lastHeads[b.wordOf[order[rank-1]-equal-1]])
				shared[rank] = b.boundaries[k] - b.boundaries[k-equal] + unlike
			}
			ranks[order[rank]] = rank
		}
	})
	b.blocks.ranks = ranks
	b.blocks.shared = newMinima(shared)
	b.listUses(order)
}

// listUses takes the blocks by rank.
func (b *blockBuilder) listUses(order []int32) {
	l := b.blocks
	uses := memory.Large[int32](len(order))
	l.rankOfUse = memory.Large[int32](len(order))
	l.useOfRank = memory.Large[int32](len(order))
	next := slices.Clone(l.firstUses)
	for rank, k := range order {
		use := &next[b.alphabet[b.wordOf[k]]]
		order[rank] = b.boundaries[k]
		uses[*use] = order[rank]
		l.rankOfUse[*use] = int32(rank)
		l.useOfRank[rank] = *use
		*use++
	}
	l.first = newMinima(order)
	l.uses = newMinima(uses)
	l.boundaries = flat.NewFinder(b.boundaries)
	l.words = b.wordOf
	for k, id := range b.wordOf {
		l.words[k] = b.alphabet[id]
	}
}
