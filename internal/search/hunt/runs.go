package hunt

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lzend/lzend/internal/texts/change"
)

// This file chooses the runs. They get ever wider, and depend on no clock.

const (
	firstWidth  = 8
	widthGrowth = 1.25
	widest      = 1 << 16
	// A state holds about this much, with its parent and its children.
	bytesPerState = 12 << 10

	// These parts of the runs aim at a shorter length, and go on from a part of a record.
	shorterPart = 0.25
	resumedPart = 0.3
	// No run aims below this length. Few copies are longer than this and the following part of the aim.
	shortLength = 20
	copiedPart  = 0.1

	// The price of a symbol decides how soon a run reaches its aim. It is about this factor times this power of the
	// aim, and varies by up to this factor to either side. Twice or half the price loses about 1% of a ratio.
	priceFactor = 0.8
	pricePower  = -0.7
	priceSpread = 1.65
	// A phrase of the denominator costs this part of the best ratio. With all of it, texts stay short.
	ratioPart = 0.9
)

func (h *Hunter) nextRun() *beam {
	h.runs++
	random := rand.New(rand.NewPCG(h.Seed, uint64(h.runs)))
	aim := float64(h.aim)
	if random.Float64() < shorterPart {
		aim = math.Floor(aim * math.Pow(min(1, shortLength/aim), random.Float64()))
	}
	b := &beam{plan: plan{
		aim:       int32(aim),
		usualCopy: int32(shortLength + copiedPart*aim),
		width:     int(min(firstWidth*math.Pow(widthGrowth, float64(h.runs)), float64(h.mostStates))),
		ratio:     max(1, ratioPart*h.front.UpTo(int(aim)).Value()),
		price:     priceFactor * math.Pow(aim, pricePower) * math.Pow(priceSpread, 2*random.Float64()-1),
		seed:      random.Uint64(),
	}}
	if random.Float64() < resumedPart {
		b.level = h.partOfRecord(b.aim, random)
	}
	if b.level == nil {
		b.level = h.openings(&b.plan, random)
	}
	return b
}

// partOfRecord returns the first moves of the best record up to a length, or nil if there is no such part.
func (h *Hunter) partOfRecord(length int32, random *rand.Rand) []child {
	place := h.front.firstLonger(int(length)) - 1
	if place < 0 {
		return nil
	}
	part := h.front[place].recipe
	part.moves = part.moves[:1+random.IntN(len(part.moves))]
	if part.edit.Position >= int(part.length()) {
		return nil
	}
	return []child{part.asChild()}
}

// openings returns the first level. With a change, that has short random texts, each with a change of its own.
func (h *Hunter) openings(p *plan, random *rand.Rand) (level []child) {
	const shortest, longest = 4, 15
	if h.Change == "" || h.Change == change.Reverse {
		return []child{recipe{[]move{{letter: h.Letters[0]}}, change.Edit[byte]{Kind: h.Change}}.asChild()}
	}
	for range p.width {
		text := make([]byte, min(int(p.aim), shortest+random.IntN(longest-shortest+1)))
		for i := range text {
			text[i] = h.Letters[random.IntN(len(h.Letters))]
		}
		edits := slices.Collect(change.Edits(h.Change, text, []byte(h.Letters)))
		opening := recipe{h.movesFor(text, h.shortParsing(text)), edits[random.IntN(len(edits))]}
		level = append(level, opening.asChild())
	}
	return level
}
