package portfolio

import (
	"slices"

	"github.com/lzend/lzend/internal/search/beam"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/tune"
)

// A beam can keep its choices open for about this many phrases. On a longer parsing it does no better than looking
// ahead, and propagation soon passes both.
const beamPhrases = 2000

// beamWorth returns the part of the beam's gains that propagation would not have made anyway.
func beamWorth(b *board.Board) float64 { return min(1, beamPhrases/float64(b.Greedy)) }

// runBeam makes ever wider runs. It gives a run up once that has used too many phrases for the text so far, which soon
// happens in prose or in a history.
func runBeam(p *parser) {
	p.task.discount(1 - beamWorth(p.board))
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
}
