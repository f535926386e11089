package hunt

import (
	"context"
	"math"
	"slices"

	"github.com/lzend/lzend/internal/base/alphabet"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/branch"
	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

// This file tries all short texts, with exact measures. That takes a tenth of a second, and the beam would only make
// their records likely.

// mostShortTexts covers all texts of up to 14 symbols over two letters.
const mostShortTexts = 1 << 14

// Exhaust returns the records among all texts up to some length, and that length. It must come before the first step.
func (h *Hunter) Exhaust(ctx context.Context) (records []*Find, length int) {
	var front Front[shortText]
	sizes := map[string]int{} // of the numerator, by the renamed text
	for left := mostShortTexts; length < h.Length && (length == 0 || ctx.Err() == nil); length++ {
		var texts [][]byte
		for text := range alphabet.Words(length+1, len(h.Letters)) {
			if left--; left < 0 {
				return h.adoptAll(front), length
			}
			texts = append(texts, slices.Clone(text))
		}
		for _, text := range texts {
			front.Offer(h.bestOf(text, sizes))
		}
	}
	return h.adoptAll(front), length
}

// shortText is a text with its exact ratio, and the change that gives it.
type shortText struct {
	Mark
	text []byte
	edit change.Edit[byte]
}

func (h *Hunter) adoptAll(front Front[shortText]) (finds []*Find) {
	for _, short := range front {
		finds = append(finds, h.Adopt(short.text, h.shortParsing(short.text), short.edit))
	}
	return finds
}

func (h *Hunter) bestOf(text []byte, sizes map[string]int) shortText {
	x := h.indexOf(text)
	best := shortText{Mark: Mark{len(text), Ratio{Below: exactSize(x, h.Below)}}, text: text}
	if h.Change == "" {
		best.Above = exactSize(x, h.Above)
		return best
	}
	var changed []byte
	// All letters that the text lacks are alike.
	for edit := range change.Edits(h.Change, text, []byte(h.Letters[:min(len(h.Letters), len(text)+1)])) {
		changed = edit.Append(changed[:0], text)
		alphabet.Rename(changed)
		size, known := sizes[string(changed)]
		if !known {
			size = exactSize(h.indexOf(changed), h.Above)
			sizes[string(changed)] = size
		}
		if size > best.Above {
			best.Above = size
			best.edit = edit
		}
	}
	return best
}

// indexOf takes a short text, on which nothing can fail.
func (g Goal) indexOf(symbols []byte) *index.Index {
	text, _ := parsing.NewText(symbols, parsing.Bytes)
	x, _ := index.New(context.Background(), text, g.Variant.Explicit(), index.Options{})
	return x
}

func exactSize(x *index.Index, measure Measure) int {
	switch {
	case x.N == 0:
		return 0
	case measure == Z:
		return x.LZ77()
	case measure == ZNo:
		return x.LZ77NoOverlap()
	case measure == ZKN:
		return x.Floor()
	}
	return len(exactEnds(x, measure))
}

// exactEnds returns an optimal parsing for z_end, and otherwise the greedy one.
func exactEnds(x *index.Index, measure Measure) []int32 {
	ends := growing.Greedy(x)
	if measure == ZEnd {
		if _, smaller := branch.Search(x, len(ends), math.MaxInt); smaller != nil {
			return smaller
		}
	}
	return ends
}

// shortParsing returns the denominator's parsing of a short text, if that is an LZ-End parsing.
func (g Goal) shortParsing(text []byte) (phrases parsing.Parsing) {
	x := g.indexOf(text)
	ends := exactEnds(x, g.Below)
	sources, _ := x.Sources(ends)
	start := 0
	for i, end := range ends {
		phrases = append(phrases, parsing.Phrase{Start: start, Length: int(end) - start, Source: int(sources[i])})
		start = int(end)
	}
	return phrases
}
