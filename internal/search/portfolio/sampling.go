package portfolio

import (
	"github.com/lzend/lzend/internal/search/belief"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/tune"
)

// bySampling is only for the statistics. Results call the method propagation.
const bySampling = "sampling"

// runSampling fails if a sample does not fit into its memory. Later shares are less thinly spread.
func runSampling(p *parser) (again bool) {
	fits := true
	for wanted := hasLongRepeats(p.stock.best()); wanted && fits && p.hasTime(); {
		shares := p.advice.guide.Load().shares
		places := belief.Sample(p.stock.best(), shares, doubtOf(p.board), p.seed)
		if fits = len(places) <= p.mostPlaces; fits {
			p.draftAndAdopt(func() draft {
				run := belief.Run{Sweeps: tune.UsualSweeps, Seed: p.seed, Memory: p.memory}
				outcome := belief.Propagate(p.board.Index, places, run, p.team)
				fits = outcome.Excess <= 1
				return draft{outcome.Ends, paths.Positions(shares, 0), tune.UsualSweeps / sweepsPerAnnealingInRepeats}
			})
		}
	}
	return !fits
}
