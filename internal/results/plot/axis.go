package plot

import (
	"math"
	"strconv"
)

// A tick's label needs about this many pixels along its axis, for each of its characters and one more.
const pixelsPerCharacter = 11

// Axis describes one side of a frame.
type Axis struct {
	Title    string
	Unit     string  // It follows each number.
	From, To float64 // If they are equal, the axis fits the points. Otherwise a point beyond them lies on the frame.
	Log      bool
	Whole    bool // No tick lies between two whole numbers.
}

// scale maps values to the pixels from first to last.
type scale struct {
	Axis
	first, last float64
}

type tick struct {
	at   float64
	text string
}

func (a Axis) scale(curves []Curve, value func(Point) float64, first, last float64) scale {
	if a.From != a.To {
		return scale{a, first, last}
	}
	a.From = math.Inf(1)
	for _, c := range curves {
		for _, at := range c.Points {
			a.From = min(a.From, value(at))
			a.To = max(a.To, value(at))
		}
	}
	if !a.Log || a.From <= 0 || a.From >= a.To {
		const headroom = 1.03
		a.Log = false
		a.From = 0
		a.To = max(1, headroom*a.To)
	}
	return scale{a, first, last}
}

func (s scale) pixel(value float64) float64 {
	value = min(max(value, s.From), s.To)
	part := (value - s.From) / (s.To - s.From)
	if s.Log {
		part = math.Log(value/s.From) / math.Log(s.To/s.From)
	}
	return s.first + (s.last-s.first)*part
}

func (s scale) spell(value float64) string {
	const digits = 1e9 // Rounding to these hides the error of a sum such as 0.1 + 0.2.
	return strconv.FormatFloat(math.Round(value*digits)/digits, 'f', -1, 64) + s.Unit
}

// ticks are at powers of ten on a logarithmic axis, and otherwise 1, 2 or 5 times such a power apart.
func (s scale) ticks() (ticks []tick) {
	const mostTicks = 10
	room := math.Abs(s.last-s.first) / float64(pixelsPerCharacter*(1+len(s.spell(math.Ceil(s.To)))))
	most := max(2, min(mostTicks, room))
	if s.Log {
		stride := math.Ceil(math.Log10(s.To/s.From) / most)
		for power := math.Ceil(math.Log10(s.From) - 1e-9); power <= math.Log10(s.To)+1e-9; power += stride {
			ticks = append(ticks, tick{s.pixel(math.Pow(10, power)), s.spell(math.Pow(10, power))})
		}
		return ticks
	}
	step := roundUp((s.To - s.From) / most)
	if s.Whole {
		step = max(1, step)
	}
	for i := math.Ceil(s.From / step); i*step <= s.To; i++ {
		ticks = append(ticks, tick{s.pixel(i * step), s.spell(i * step)})
	}
	return ticks
}

func roundUp(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}
