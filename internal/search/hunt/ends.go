package hunt

import (
	"bytes"
	"encoding/binary"
)

// This file finds the longest copy that stops at an end, at a cost that follows the phrases and not the symbols.
//
// Take a string that occurs at an end. If the copy of that end's phrase holds it, it also occurs at that copy's source.
// Otherwise it is a shorter string at the end before, followed by the whole phrase. So each such occurrence can be
// reached from a short one by two kinds of step: from a source to its copy, and on over the next phrase. The short ones
// are in a hash table, under their first word of eight symbols.

const (
	wordSize  = 8
	tableBits = 12
	// A search may take this many steps, and one more for every few symbols before its start. Only in a run does it
	// need more, and a scan is then quicker.
	leastSteps     = 512
	symbolsPerStep = 4
	// Comparing this many symbols takes as long as a step.
	comparedPerStep = 128
)

// phrase is known by its end, and by the number of the phrase whose end its copy stops at. That is 0 if it copies
// nothing.
type phrase struct{ end, source int32 }

// node is a phrase in the tree of sources.
type node struct {
	phrase
	copied              int32
	firstChild, sibling int32
	firstEntry          int32
}

// entry is the string from a start to the end of a phrase.
type entry struct {
	key                 uint64
	start, phrase, next int32
}

// span is the text from one position up to another.
type span struct{ from, to int32 }

// endTable holds the phrases of a parsing as a stack. They are numbered from 1.
type endTable struct {
	text     []byte // It has a word of slack, and no symbol is 0.
	explicit int32
	nodes    []node
	entries  []entry
	heads    [1 << tableBits]int32
	query
}

// query is the state of one search.
type query struct {
	start, rest    int32 // The rest is the number of symbols from the start to the text's end.
	usable         int32 // Only this many phrases can be sources.
	length, source int32 // These are of the longest copy so far.
	steps          int32 // This many are left.
	// If noting is set, the search lists the hopes: the text would have to go on with one of those for the copy to
	// grow.
	noting bool
	hopes  []span
}

func newEndTable(text []byte, explicit int32) *endTable {
	return &endTable{text: text, explicit: explicit, nodes: make([]node, 1), entries: make([]entry, 1)}
}

func word(text []byte, at int32) uint64 { return binary.LittleEndian.Uint64(text[at:]) }

// firstSymbols keeps the first few symbols of a word, or all.
func firstSymbols(word uint64, count int32) uint64 { return word & (1<<(8*uint(count)) - 1) }

func slot(key uint64) uint64 { return key * goldenRatio >> (64 - tableBits) }

func (t *endTable) size() int32 { return int32(len(t.nodes)) - 1 }

func (t *endTable) push(p phrase) {
	number := int32(len(t.nodes))
	start := t.nodes[number-1].end
	added := node{phrase: p, copied: p.end - start - t.explicit, firstEntry: int32(len(t.entries))}
	if p.source != 0 && added.copied >= wordSize {
		added.sibling = t.nodes[p.source].firstChild
		t.nodes[p.source].firstChild = number
	}
	t.nodes = append(t.nodes, added)
	for from := max(0, start-wordSize+1); from < start; from++ {
		t.enter(from, p.end, number)
	}
	if t.explicit > 0 {
		// With the explicit symbol, the phrase's own short suffixes differ from those of its source.
		for from := max(start, p.end-wordSize); from < p.end; from++ {
			t.enter(from, p.end, number)
		}
	}
}

func (t *endTable) enter(from, to, number int32) {
	key := firstSymbols(word(t.text, from), to-from)
	head := &t.heads[slot(key)]
	t.entries = append(t.entries, entry{key, from, number, *head})
	*head = int32(len(t.entries)) - 1
}

// truncate keeps only the first phrases.
func (t *endTable) truncate(size int32) {
	for number := t.size(); number > size; number-- {
		last := &t.nodes[number]
		if t.nodes[last.source].firstChild == number {
			t.nodes[last.source].firstChild = last.sibling
		}
		for at := int32(len(t.entries)) - 1; at >= last.firstEntry; at-- {
			t.heads[slot(t.entries[at].key)] = t.entries[at].next
		}
		t.entries = t.entries[:last.firstEntry]
		t.nodes = t.nodes[:number]
	}
}

// longestCopy searches after some phrases, in a text of the given length. It returns false if it gave up.
func (t *endTable) longestCopy(usable, length int32) bool {
	t.usable = usable
	t.start = t.nodes[usable].end
	t.rest = length - t.start
	t.length = 0
	t.source = 0
	t.steps = leastSteps + t.start/symbolsPerStep
	first := word(t.text, t.start)
	if t.rest >= wordSize {
		t.followEntries(first)
	} else if t.noting {
		t.hopes = append(t.hopes, span{})
	}
	for count := min(t.rest-t.explicit, wordSize-1); count >= 2-t.explicit && t.length == 0; count-- {
		t.lookUpShort(firstSymbols(first, count), count)
	}
	return t.steps > 0
}

func (t *endTable) lookUpShort(key uint64, count int32) {
	for at := t.heads[slot(key)]; at != 0; at = t.entries[at].next {
		if e := &t.entries[at]; e.key == key && e.phrase <= t.usable {
			t.length = count
			t.source = e.phrase
			return
		}
	}
}

func (t *endTable) followEntries(key uint64) {
	for at := t.heads[slot(key)]; at != 0; at = t.entries[at].next {
		e := &t.entries[at]
		if e.key != key || e.phrase > t.usable {
			continue
		}
		if end := t.nodes[e.phrase].end; t.goesOn(wordSize, span{e.start + wordSize, end}) {
			t.follow(e.phrase, end-e.start)
		}
	}
}

// goesOn reports whether a span comes after so many symbols of the query's text.
func (t *endTable) goesOn(matched int32, next span) bool {
	at := t.start + matched
	count := min(next.to-next.from, t.rest-matched)
	if firstSymbols(word(t.text, at)^word(t.text, next.from), count) != 0 {
		return false
	}
	if count > wordSize {
		t.steps -= count / comparedPerStep
		if !bytes.Equal(t.text[at:at+count], t.text[next.from:next.from+count]) {
			return false
		}
	}
	if next.from+count < next.to && t.noting {
		t.hopes = append(t.hopes, span{next.from + count, next.to})
	}
	return next.from+count == next.to
}

// follow takes an end at which the query's first symbols occur, and finds all occurrences that come of it.
func (t *endTable) follow(number, matched int32) {
	nodes := t.nodes[:t.usable+1]
	for ; t.steps > 0; number++ {
		t.steps--
		if matched+t.explicit > t.rest {
			if t.noting {
				t.hopes = append(t.hopes, span{})
			}
			return
		}
		if matched > t.length {
			t.length = matched
			t.source = number
		}
		if nodes[number].firstChild != 0 {
			t.followCopies(number, matched)
		}
		if int(number)+1 == len(nodes) {
			return
		}
		next := span{nodes[number].end, nodes[number+1].end}
		if !t.goesOn(matched, next) {
			return
		}
		matched += next.to - next.from
	}
}

func (t *endTable) followCopies(source, matched int32) {
	for number := t.nodes[source].firstChild; number != 0; number = t.nodes[number].sibling {
		child := &t.nodes[number]
		if child.copied >= matched && number <= t.usable &&
			(t.explicit == 0 || t.text[child.end-1] == t.text[t.start+matched]) {
			t.follow(number, matched+t.explicit)
		}
	}
}
