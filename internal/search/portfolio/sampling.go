package portfolio

import (
	"slices"

	"github.com/lzend/lzend/internal/base/noise"
	"github.com/lzend/lzend/internal/search/belief"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/tune"
)

// Sampling is propagation on a few positions, which are drawn at random by their shares. In a long repeat, so few
// positions form none of the short loops that propagation misjudges.

const (
	// A position with this share is always drawn. With more positions the loops come back, and with
	// fewer the samples only repeat the best parsing.
	surelyDrawn = 0.2
	// That share is halved where the gap is this part of the phrases. The wider it is, the more thinly shares are
	// spread.
	halvingDoubt = 0.12
	leanToDrawn  = 2

	// This name is only for the statistics. Results call the method propagation.
	bySampling = "sampling"
)

func runSampling(p *parser) {
	for fits := hasLongRepeats(p.stock.best()); fits && p.hasTime(); {
		shares := p.advice.guide.Load().shares
		places := p.drawPlaces(shares)
		if fits = len(places) <= p.mostPlaces; fits {
			p.draftAndAdopt(func() draft {
				run := belief.Run{Sweeps: tune.UsualSweeps, Seed: p.seed, Memory: p.memory}
				outcome := belief.Propagate(p.board.Index, places, run, p.team)
				fits = outcome.Excess <= 1
				return draft{outcome.Ends, positionsOf(shares, 0), tune.UsualSweeps / sweepsPerAnnealingInRepeats}
			})
		}
	}
}

func (p *parser) drawPlaces(shares []paths.Share) []belief.Place {
	var drawn []paths.Share
	spread := float32(doubtOf(p.board) / halvingDoubt)
	sure := surelyDrawn / (1 + spread*spread)
	for _, share := range shares {
		if share.Value >= sure*noise.At(share.Position, p.seed) {
			drawn = append(drawn, share)
		}
	}
	positions := append(positionsOf(drawn, 0), p.stock.best()...)
	slices.Sort(positions)
	return leaning(slices.Compact(positions), drawn, leanToDrawn)
}
