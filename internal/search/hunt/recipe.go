package hunt

import (
	"slices"

	"github.com/lzend/lzend/internal/texts/change"
	"github.com/lzend/lzend/parsing"
)

// recipe makes a text, and the changed one if the goal has a change.
type recipe struct {
	moves []move
	edit  change.Edit[byte]
}

func (r recipe) with(last move) recipe { return recipe{append(slices.Clip(r.moves), last), r.edit} }

func (r recipe) length() (length int32) {
	for _, m := range r.moves {
		length += m.length()
	}
	return length
}

// Text returns the unchanged text.
func (r recipe) Text() []byte {
	text := make([]byte, r.length())
	at := int32(0)
	for _, m := range r.moves {
		at = m.write(text, at)
	}
	return text
}

// Edit returns the change, whose kind is empty if the goal has none.
func (r recipe) Edit() change.Edit[byte] { return r.edit }

// Phrases returns the moves as a parsing. It is a legal one if the denominator is z_end.
func (r recipe) Phrases() (phrases parsing.Parsing) {
	start := 0
	for _, m := range r.moves {
		phrase := parsing.Phrase{Start: start, Length: int(m.length()), Source: int(m.from)}
		if m.copied == 0 {
			phrase.Source = parsing.NoSource
		}
		phrases = append(phrases, phrase)
		start += phrase.Length
	}
	return phrases
}

// asChild returns the last move, from a state of the others.
func (r recipe) asChild() child {
	last := len(r.moves) - 1
	return child{parent: &state{recipe: recipe{r.moves[:last], r.edit}}, move: r.moves[last]}
}

// Find is a text with the ratio that the hunt has counted. Where z_end is above the line, it has counted z_e.
type Find struct {
	Mark
	recipe
}

// movesFor returns the moves that make a text. It takes them from an LZ-End parsing, if the denominator allows that.
func (g Goal) movesFor(text []byte, phrases parsing.Parsing) (moves []move) {
	if !g.Below.stopsAtEnds() {
		phrases = g.leftToRight(text)
	}
	for _, p := range phrases {
		m := move{from: int32(max(0, p.Source)), copied: int32(p.Length)}
		if p.Source == parsing.NoSource || g.copyExplicit() {
			m.copied--
			m.letter = text[p.Start+p.Length-1]
		}
		moves = append(moves, m)
	}
	return moves
}

// leftToRight returns the parsing of a denominator whose copies may stop anywhere.
func (g Goal) leftToRight(text []byte) (phrases parsing.Parsing) {
	counter := newGauge(g.Below, 0, text)
	for start := 0; start < len(text); start += phrases[len(phrases)-1].Length {
		copied := counter.longestAnywhere(int32(start), int32(len(text)))
		phrase := parsing.Phrase{Start: start, Length: 1, Source: parsing.NoSource}
		if copied.to > copied.from {
			phrase.Length = int(copied.to - copied.from + counter.table.explicit)
			phrase.Source = int(copied.from)
		}
		phrases = append(phrases, phrase)
	}
	return phrases
}
