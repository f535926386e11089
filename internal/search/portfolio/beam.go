package portfolio

import (
	"slices"

	"github.com/lzend/lzend/internal/search/beam"
	"github.com/lzend/lzend/internal/search/tune"
)

// runBeam makes ever wider runs. It gives a run up once that has used too many phrases for the text so far, which soon
// happens in prose or in a history.
func runBeam(p *parser) (again bool) {
	for turn := 0; p.hasTime(); turn++ {
		run := beam.Vary(turn, p.seed, p.memory)
		excess := 0
		run.Promising = func(phrases int, end int32) bool {
			best, _ := slices.BinarySearch(p.board.BestEnds(), end)
			if excessOver(best, phrases) > 0 {
				excess = (phrases - best) * len(p.board.BestEnds()) / (best + 1)
			}
			return excess == 0
		}
		p.draftAndAdopt(func() draft {
			ends := beam.Search(p.board.Index, run, p.team.Pace)
			return draft{ends: ends, sweeps: tune.UsualSweeps / sweepsPerAnnealingInRepeats}
		})
		if excess > 0 {
			p.endTurn(excess)
		}
	}
	return false
}
