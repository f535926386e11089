package portfolio

import (
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/improve"
)

func runRounding(p *parser) (again bool) {
	for rounder := improve.NewRounder(p.board.Index); p.hasTime(); p.endTurn(0) {
		endTiming := p.task.turn(board.ByRounding)
		ends := rounder.Round(p.stock.best(), p.advice.guide.Load().shares, p.seed, p.team.Pace)
		p.offer(ends, board.ByRounding)
		p.stock.driftTo(ends)
		endTiming()
	}
	return false
}
