package hunt

import (
	"math"
	"math/rand/v2"
)

// This file has the moves. Each appends one phrase that the denominator's measure allows, so that k moves prove that
// measure to be at most k. Only z_e must be counted, since it allows no choice.

// move appends a copy, which may be empty, and then a letter unless that is 0.
type move struct {
	from, copied int32
	letter       byte
}

func (m move) length() int32 {
	if m.letter != 0 {
		return m.copied + 1
	}
	return m.copied
}

// write makes the move at a position of a text, and returns where it ends.
func (m move) write(text []byte, at int32) int32 {
	end := at + m.copied
	for done := at; done < end; {
		done += int32(copy(text[done:end], text[m.from:done])) // A copy that overlaps its source doubles each time.
	}
	if m.letter != 0 {
		text[end] = m.letter
		end++
	}
	return end
}

// mover draws the moves from one text.
type mover struct {
	random   *rand.Rand
	letters  string
	explicit bool
	overlaps bool
	stops    []int32 // A copy stops at one of these, or anywhere if there are none.
	length   int32   // of the text
	longest  int32   // No copy is longer,
	usual    int32   // and few are drawn longer than this.
}

func (m *mover) below(limit int32) int32 { return int32(m.random.Uint64() >> 32 * uint64(limit) >> 32) }

// onAnyScale draws from 1 to a limit, so that each power of two is as likely.
func (m *mover) onAnyScale(limit int32) int32 {
	return min(limit, int32(math.Exp2(m.random.Float64()*math.Log2(float64(limit+1)))))
}

func (m *mover) letter() byte { return m.letters[m.below(int32(len(m.letters)))] }

// copying returns the move that copies up to a position, and starts as near to another as it can.
func (m *mover) copying(from, to int32) move {
	drawn := move{from: min(max(from, to-m.longest, 0), to-1, m.length-1)}
	drawn.copied = to - drawn.from
	if m.explicit {
		drawn.letter = m.letter()
	}
	return drawn
}

func (m *mover) stop(longest int32) int32 {
	if len(m.stops) > 0 {
		return m.stops[m.below(int32(len(m.stops)))]
	}
	return 1 + m.below(m.lastStop(longest))
}

func (m *mover) lastStop(longest int32) int32 {
	if m.overlaps {
		return m.length + longest - 1
	}
	return m.length
}

func (m *mover) draw() move {
	const rarely = 32
	most := min(m.usual, m.longest)
	if m.below(rarely) == 0 {
		most = m.longest
	}
	to := m.stop(most)
	most = min(to, most)
	if m.below(2) == 0 {
		return m.copying(to-1-m.below(most), to)
	}
	return m.copying(to-m.onAnyScale(most), to)
}

// vary moves the start of a copy or, if the measure allows it, its end.
func (m *mover) vary(like move) move {
	if like.copied == 0 {
		return m.draw()
	}
	to := like.from + like.copied
	shift := m.onAnyScale(like.copied) * (2*m.below(2) - 1)
	if len(m.stops) > 0 || m.below(5) < 2 {
		return m.copying(like.from+shift, to)
	}
	return m.copying(like.from, min(max(to+shift, 1), m.lastStop(m.longest)))
}
