package batch

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
)

func TestTheLastTextsGetTheCoresOfTheOthers(t *testing.T) {
	c := newCompany(lzend.Options{Jobs: 4})
	c.waiting.Store(3)
	text := testenv.Text(t, "abab")
	_, first := c.admit(t.Context(), text, nil)
	_, second := c.admit(t.Context(), text, nil)
	assert.Equal(t, 1, c.coresFor(1), "while a text waits")
	_, third := c.admit(t.Context(), text, nil)
	first()
	assert.Equal(t, 2, c.coresFor(1))
	second()
	assert.Equal(t, 4, c.coresFor(1))
	third()
}

func TestATextTakesAsManySeatsAsItNeedsMemory(t *testing.T) {
	c := newCompany(lzend.Options{Jobs: 4, Memory: 100 << 20})
	for length, seats := range map[int]int64{100: 1, 50_000: 2, 1_000_000: 4} {
		_, leave := c.admit(t.Context(), testenv.Text(t, strings.Repeat("a", length)), nil)
		assert.Equal(t, seats, c.takenSeats.Load(), length)
		leave()
	}
}
