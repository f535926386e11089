package index

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
)

// Prefix-free parsing, after Boucher, Gagie, Kuhnle and Manzini. The text is split wherever its
// last few bytes have a certain hash, so that copies are split alike. A block is the text between two boundaries, and
// the bytes that made the first of them. A repetitive text has few distinct blocks, which are its words.

const (
	triggerBytes = 8
	// One position in 2^usualBlockBits is a boundary. With longer blocks fewer are alike, and shorter ones take memory.
	usualBlockBits = 6
	// The words may be this part of the text, and there may be a block for so many bytes. Both bound the memory.
	dictionaryPart = 4
	leastMeanBlock = 48
)

// blocks is a text as a sequence of words.
type blocks struct {
	text       []byte
	boundaries []int32 // block k has the positions after boundaries[k], up to boundaries[k+1]
	wordOf     []int32 // by block
	words      []word  // in the order of their first blocks
	size       int     // of all words
}

type word struct {
	from, to int32 // in the text, the trigger included
	count    int32 // of its blocks
}

// splitting says how to split, and when to give up.
type splitting struct{ bits, mostBlocks, mostSize int }

func usualSplitting(length int) splitting {
	return splitting{usualBlockBits, length / leastMeanBlock, length / dictionaryPart}
}

// split returns nil if the text is not repetitive enough.
func (c splitting) split(text []byte) *blocks {
	b := &blocks{text: text, boundaries: make([]int32, 1, c.mostBlocks+1), wordOf: make([]int32, 0, c.mostBlocks)}
	known := map[uint64]int32{}
	seed := maphash.MakeSeed()
	for from, to := 0, 0; to < len(text); from = to - triggerBytes {
		to = c.nextBoundary(text, to)
		id := b.wordAt(word{from: int32(from), to: int32(to)}, maphash.Bytes(seed, text[from:to]), known)
		if len(b.wordOf) == c.mostBlocks || b.size > c.mostSize {
			return nil
		}
		b.words[id].count++
		b.boundaries = append(b.boundaries, int32(to))
		b.wordOf = append(b.wordOf, id)
	}
	return b
}

func (c splitting) nextBoundary(text []byte, after int) int {
	const mix = 0x9e3779b97f4a7c15
	lowest := ^uint64(0) << (64 - c.bits) // high hashes, since a run of zeros has the hash 0
	for p := max(after+1, triggerBytes); p < len(text); p++ {
		if binary.LittleEndian.Uint64(text[p-triggerBytes:])*mix >= lowest {
			return p
		}
	}
	return len(text)
}

func (b *blocks) spell(w word) []byte { return b.text[w.from:w.to] }

// wordAt adds the word if it is new.
func (b *blocks) wordAt(w word, hash uint64, known map[uint64]int32) int32 {
	for ; ; hash++ {
		id, found := known[hash]
		if !found {
			known[hash] = int32(len(b.words))
			b.words = append(b.words, w)
			b.size += int(w.to - w.from)
			return known[hash]
		}
		if bytes.Equal(b.spell(b.words[id]), b.spell(w)) {
			return id
		}
	}
}
