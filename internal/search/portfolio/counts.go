package portfolio

import (
	"github.com/lzend/lzend/internal/check"
	"github.com/lzend/lzend/internal/search/board"
	"github.com/lzend/lzend/internal/search/certify"
	"github.com/lzend/lzend/internal/search/counts"
	"github.com/lzend/lzend/internal/search/veripb"
)

// countMethods returns the formula on counts, unless the text has too many phrases and so got no memory for it.
func (s *search) countMethods(shared *advice, memory int64) []method {
	if memory == 0 {
		return nil
	}
	c := &counter{board: s.Board, advice: shared, memory: memory, mayExtend: s.MayExtend}
	return []method{{name: certify.ByCounts, side: lowerSide, late: true, run: c.run}}
}

// counter is the method that asks the formula on counts whether the lower bound can be met.
type counter struct {
	board        *board.Board
	advice       *advice
	memory       int64
	mayExtend    func(*veripb.Proof) bool
	task         *task
	raised       int // It has raised the bound by this many phrases.
	proofWasFull bool
}

// run fails on a size that it cannot decide. A later try has better prices, and maybe a higher bound.
func (c *counter) run(t *task) (again bool) {
	defer t.turn(certify.ByCounts)()
	c.task = t
	c.raised = 0
	search := counts.New(c.board.Index, c.memory, t.Pace)
	for going := true; going; {
		going = c.ask(search, c.board.Standing().Lower.Value)
	}
	return !c.proofWasFull && c.board.Gap() > 0
}

// ask tries one size, and reports whether there is a larger one to try next.
func (c *counter) ask(search *counts.Search, size int) bool {
	isOpen := func() bool {
		c.task.reportRaised(c.raised)
		return c.board.Standing().Lower.Value == size
	}
	proof := c.board.NewProof()
	wanted := func() bool { return isOpen() && c.mayExtend(proof) }
	answer := search.Ask(counts.Question{Size: size, Proof: proof, Wanted: wanted, Prices: c.prices})
	if answer.Ends != nil {
		c.task.credit(certify.ByCounts, c.board.Offer(answer.Ends, certify.ByCounts))
	}
	if answer.Refuted {
		evidence := certify.Evidence{Value: size + 1, Basis: check.ByCounts, Proof: proof, Meanings: answer.Meanings}
		gain := c.board.Post(evidence)
		c.task.credit(certify.ByCounts, gain)
		c.raised += gain.Lower
	} else {
		c.proofWasFull = proof.Full() != nil
		proof.Close()
	}
	return c.task.Pace(0) && !isOpen() && c.board.Gap() > 0
}

func (c *counter) prices() *check.Prices {
	if latest := c.advice.handOver.Load(); latest != nil {
		return latest.prices
	}
	return nil
}
