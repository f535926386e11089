package batch

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lzend/lzend"
	"github.com/lzend/lzend/internal/testenv"
	"github.com/lzend/lzend/parsing"
)

func admitted(t *testing.T, c *company, expected int64, text string) *seated {
	t.Helper()
	s, err := c.admit(t.Context(), Item{bytes: expected, Load: func() (*parsing.Text, error) {
		assert.Positive(t, c.takenSeats.Load(), "a text is loaded only once it has seats")
		return testenv.Text(t, text), nil
	}})
	require.NoError(t, err)
	return s
}

func TestTheLastTextsGetTheCoresOfTheOthers(t *testing.T) {
	c := newCompany(lzend.Options{Jobs: 4})
	c.waiting.Store(3)
	first := admitted(t, c, 4, "abab")
	second := admitted(t, c, 4, "abab")
	assert.Equal(t, 1, c.coresFor(1), "while a text waits")
	third := admitted(t, c, 4, "abab")
	first.leave()
	assert.Equal(t, 2, c.coresFor(1))
	second.leave()
	assert.Equal(t, 4, c.coresFor(1))
	third.leave()
}

func TestATextTakesAsManySeatsAsItNeedsMemory(t *testing.T) {
	c := newCompany(lzend.Options{Jobs: 4, Memory: 100 << 20})
	for length, seats := range map[int]int64{100: 1, 50_000: 2, 1_000_000: 4} {
		for _, expected := range []int{length, 10} {
			s := admitted(t, c, int64(expected), strings.Repeat("a", length))
			assert.Equal(t, seats, c.takenSeats.Load(), length)
			s.leave()
		}
	}
}

func TestATextWithoutSeatsIsNotLoaded(t *testing.T) {
	c := newCompany(lzend.Options{Jobs: 4, Memory: 100 << 20})
	defer admitted(t, c, 100, "ab").leave()
	ctx, stop := context.WithTimeout(t.Context(), time.Millisecond)
	defer stop()
	_, err := c.admit(ctx, Item{bytes: 1_000_000})
	require.ErrorIs(t, err, context.DeadlineExceeded)
	assert.Equal(t, int64(1), c.takenSeats.Load())
}
