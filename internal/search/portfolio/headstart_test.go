package portfolio

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend/internal/search/tune"
)

func TestTheHeadStartLastsUntilThereIsAParsing(t *testing.T) {
	var h headStart
	assert.InDelta(t, 1-tune.BoundAtFirst, h.part(upperSide), 1e-9)
	h.use()
	assert.InDelta(t, evenSides, h.part(upperSide), 1e-9)
}

func TestTheHeadStartLastsItsTimeUnlessTheBoundCannotWait(t *testing.T) {
	h := headStart{lastsUntil: time.Now().Add(time.Hour)}
	h.use()
	assert.InDelta(t, tune.BoundAtFirst, h.part(lowerSide), 1e-9)
	h.end()
	assert.InDelta(t, evenSides, h.part(lowerSide), 1e-9)
}
