package hunt

import (
	"bytes"

	"github.com/lzend/lzend/internal/base/flat"
)

// This file counts the phrases of a text that grows. Each measure here takes the longest phrase, so appending changes
// only the last few. A phrase's hopes are the ways in which the text could go on so that it grows. One without any is
// settled, as are then all before it.

const (
	goldenRatio    = 0x9e3779b97f4a7c15
	workPerScanned = 4
)

// reading is what a gauge has found for a state's text.
type reading struct {
	phrases []phrase
	settled int32 // No longer text changes this many.
}

// hope is a span with which the text must go on for the phrase after so many others to grow.
type hope struct {
	span
	before int32
}

// gauge counts the phrases of one text, and of that text with a piece appended.
type gauge struct {
	measure Measure
	table   *endTable
	scanner scanner

	reading
	length   int32 // of the text that was read
	hopes    []hope
	hashes   []uint64 // by the number of phrases
	lastHash uint64   // of the latest count
}

// newGauge takes the buffer that holds the text. It counts z_end as z_e, which is an upper bound.
func newGauge(measure Measure, explicit int32, text []byte) *gauge {
	if !measure.stopsAtEnds() {
		explicit = flat.Count(measure == ZKN)
	}
	return &gauge{measure: measure, table: newEndTable(text, explicit)}
}

// takeWork returns the work of the scans since the last call.
func (g *gauge) takeWork() int64 {
	work := workPerScanned * g.scanner.symbols
	g.scanner.symbols = 0
	return work
}

// forget must be called when the text changes from a position on.
func (g *gauge) forget(position int32) {
	size := g.table.size()
	for g.table.nodes[size].end > position {
		size--
	}
	g.table.truncate(size)
}

// place makes a phrase the one after so many others.
func (g *gauge) place(before int32, p phrase) {
	if before < g.table.size() && g.table.nodes[before+1].phrase == p {
		return
	}
	g.table.truncate(before)
	g.table.push(p)
}

// read takes a text that extends that of an earlier reading, and prepares for counts.
func (g *gauge) read(earlier reading, length int32) reading {
	const usualGrowth = 8
	phrases := append(make([]phrase, 0, len(earlier.phrases)+usualGrowth), earlier.phrases[:earlier.settled]...)
	for before, p := range phrases {
		g.place(int32(before), p)
	}
	g.hopes = g.hopes[:0]
	g.table.noting = true
	for before := int32(len(phrases)); g.table.nodes[before].end < length; before++ {
		g.table.hopes = g.table.hopes[:0]
		p := g.next(before, length)
		for _, next := range g.table.hopes {
			g.hopes = append(g.hopes, hope{next, before})
		}
		g.place(before, p)
		phrases = append(phrases, p)
	}
	g.table.noting = false
	g.reading = reading{phrases, int32(len(phrases))}
	if len(g.hopes) > 0 {
		g.settled = g.hopes[0].before
	}
	g.length = length
	g.hashes = append(g.hashes[:0], 0)
	for before, p := range phrases {
		g.hashes = append(g.hashes, g.hashWith(g.hashes[before], g.table.nodes[before].end, p.end))
	}
	return g.reading
}

func (g *gauge) hashWith(hash uint64, start, end int32) uint64 {
	return (hash>>32 ^ hash + firstSymbols(word(g.table.text, start), end-start) + uint64(end)) * goldenRatio
}

// count returns the size for the text that was read, which has since been extended to a length.
func (g *gauge) count(length int32) int32 {
	g.forget(g.length)
	size := g.unchanged(length)
	for before := min(size, g.settled); before < size; before++ {
		g.place(before, g.phrases[before])
	}
	g.lastHash = g.hashes[size]
	for start := g.table.nodes[size].end; start < length; size++ {
		p := g.next(size, length)
		g.lastHash = g.hashWith(g.lastHash, start, p.end)
		if start = p.end; start < length {
			g.place(size, p)
		}
	}
	return size
}

// unchanged returns how many phrases come before the first one whose hope has come true.
func (g *gauge) unchanged(length int32) int32 {
	text := g.table.text
	first := word(text, g.length)
	for _, h := range g.hopes {
		count := h.to - h.from
		if count <= length-g.length && firstSymbols(first^word(text, h.from), count) == 0 &&
			bytes.Equal(text[h.from:h.to], text[g.length:g.length+count]) {
			return h.before
		}
	}
	return int32(len(g.phrases))
}

// next returns the longest phrase after so many others.
func (g *gauge) next(before, length int32) phrase {
	t := g.table
	start := t.nodes[before].end
	if !g.measure.stopsAtEnds() {
		copied := g.longestAnywhere(start, length)
		end := start + max(1, copied.to-copied.from+t.explicit)
		if end == length && t.noting {
			t.hopes = append(t.hopes, span{})
		}
		return phrase{end: end}
	}
	if !t.longestCopy(before, length) {
		t.length, t.source = g.scanner.longestAtEnds(t.text, t.text[start:length-t.explicit], t.nodes[:before+1])
		if t.noting && bytes.Contains(t.text[:start], t.text[start:length]) {
			t.hopes = append(t.hopes, span{})
		}
	}
	return phrase{start + max(1, t.length+t.explicit), t.source}
}

// longestAnywhere returns the source of the longest copy after a start, for a measure whose copies may stop anywhere.
func (g *gauge) longestAnywhere(start, length int32) span {
	text := g.table.text
	sources := text[:start]
	if g.measure == Z {
		sources = text[:length]
	}
	return g.scanner.longestAnywhere(sources, text[start:length-g.table.explicit], start)
}
