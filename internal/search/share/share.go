// Package share is the one rule by which the methods that work on a bound divide its part of the cores. Work goes by
// recent gain for work. A method says what it has reached for its work, and knows nothing of the others.
package share

import "github.com/lzend/lzend/internal/search/tune"

// leastWork keeps the yield of a method that has only just begun within reach of the others.
const leastWork = 10_000_000

// Record is what a method has brought of late. Gains are in phrases, and may be fractions.
type Record struct {
	Gain, Work float64
	// Behind is how much it must gain before the bound moves.
	Behind float64
	// Hope is above 0 while it is on trial. It then counts as so many times as good as the best that is not, or as
	// itself.
	Hope float64
	// Discount, from 0 to 1, is the part of its gain that another method would make in any case.
	Discount float64
}

// yield is its gain for work. A gain counts only as far as it makes up for lying behind. And a method is granted a
// little gain that it has not made, so one that brings nothing is overtaken by any that has had much less work.
func (r Record) yield() float64 {
	useful := (r.Gain + tune.GrantedGain) / (r.Gain + tune.GrantedGain + r.Behind)
	gain := r.Gain*useful*useful + tune.GrantedGain/(1+r.Behind)
	return (1 - r.Discount) * gain / (r.Work + leastWork)
}

// Parts returns that of each method. They add up to 1, and none is below the floor, so each can come back.
func Parts(records []Record) []float64 {
	best := 0.0
	for _, r := range records {
		if r.Hope == 0 {
			best = max(best, r.yield())
		}
	}
	parts := make([]float64, len(records))
	total := 0.0
	for i, r := range records {
		yield := r.yield()
		if r.Hope > 0 {
			yield = r.Hope * max(yield, best)
		}
		// By the yield itself, the methods would end up with work in the ratio of the square roots of their gains.
		parts[i] = yield * yield
		total += parts[i]
	}
	for i := range parts {
		parts[i] = tune.Floor + (1-tune.Floor*float64(len(parts)))*parts[i]/total
	}
	return parts
}
