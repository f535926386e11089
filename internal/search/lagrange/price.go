package lagrange

import "math"

// Moving prices. A price follows its trend: the mean, over recent paths, of its demand less its
// supplies. That is an averaged subgradient, as in the volume algorithm.
// Single paths jump about, so as the steps shrink, the trend takes in ever more of them.
// Floating point only chooses the prices; paths are costed in integers.

const (
	// highestPrice, in phrases, keeps what is paid within 32 bits.
	highestPrice = 64
	// mostSurplus keeps a supply that many versions take at once from crushing its price.
	mostSurplus = 64
	// tiny keeps means from becoming denormal numbers, which are slow.
	tiny = 1e-20

	// A step's size is firstStep at first, half that after halvingSteps, and so on. Larger steps
	// suit prose in a long run, and smaller ones DNA and histories.
	firstStep, halvingSteps = 0.16, 75
	meanMemory              = 12 // a mean is over this part of all steps

	// A constraint is dropped once its price has been zero for so many steps, and its mean is low.
	leastIdleSteps, idlePart = 12, 50
	lowMean                  = 0.002
)

type price struct {
	now, mean, trend float32
	born             int32 // the step
	idle             int32 // steps at zero
}

// stride says how a step moves prices and shares. A weight is that of the newest value in a mean.
type stride struct {
	size, trendWeight, meanWeight float32
	pull                          float32 // in a dive
	seed                          uint64
}

// ascent is the stride after so many steps.
func ascent(steps int32) stride {
	age := float64(steps)
	return stride{
		size:        float32(firstStep / (1 + age/halvingSteps)),
		trendWeight: float32(1 / (4 + 2*math.Sqrt(age))),
		meanWeight:  float32(1 / (4 + age/meanMemory)),
	}
}

// move takes the path's demands less its supplies, and returns what is now paid.
func (p *price) move(violation, step int32, by *stride) int32 {
	p.trend += (float32(max(violation, -mostSurplus)) + tiny - p.trend) * max(by.trendWeight, 1/float32(2+step-p.born))
	p.now = min(max(p.now+p.trend*by.size, 0), highestPrice)
	p.mean += (p.now + tiny - p.mean) * by.meanWeight
	paid := int32(p.now * unit)
	p.idle = (p.idle + 1) * count(paid == 0)
	return paid
}

func (p *price) spent(step int32) bool {
	return p.idle > leastIdleSteps+step/idlePart && p.mean < lowMean
}
