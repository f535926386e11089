// Package share has the one rule by which the methods for a bound divide their cores: those that have lately gained
// most for their work get most. admit.go has the one for when they start. A method only declares what it needs and
// reports what it has reached, and knows nothing of the others.
package share

import "github.com/lzend/lzend/internal/search/tune"

// This much is added to each method's work, so that one which has only just begun does not look far better than all
// others.
const leastWork = 10_000_000

// Record holds a method's recent gain and work. Gains are in phrases, and may be fractions.
type Record struct {
	Gain, Work float64
	// Behind is how much the method must gain before the best bound moves.
	Behind float64
	// Hope is above 0 while the method is on trial. Its yield then counts as this multiple of the best yield of a
	// method that is not on trial, or of its own if that is higher.
	Hope float64
	// Discount, from 0 to 1, is the part of the gain that another method would make in any case.
	Discount float64
}

// yield returns the gain for each unit of work. The further a method is behind, the less its gain counts. Every method
// is also granted a small gain, so one that gains nothing is overtaken by any that has had much less work.
func (r Record) yield() float64 {
	useful := (r.Gain + tune.GrantedGain) / (r.Gain + tune.GrantedGain + r.Behind)
	gain := r.Gain*useful*useful + tune.GrantedGain/(1+r.Behind)
	return (1 - r.Discount) * gain / (r.Work + leastWork)
}

// Parts returns each method's part of the cores. They add up to 1, and none is below a floor, so every method gets a
// chance to gain again.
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
		// The yield is squared, or the methods would end up with work in the ratio of the square roots of their gains.
		parts[i] = yield * yield
		total += parts[i]
	}
	for i := range parts {
		parts[i] = tune.Floor + (1-tune.Floor*float64(len(parts)))*parts[i]/total
	}
	return parts
}
