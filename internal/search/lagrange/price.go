package lagrange

import (
	"math"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/tune"
)

// A price follows its trend: the mean, over recent paths, of its demand less its supplies. That is an averaged
// subgradient, as in the volume algorithm. Single paths jump about, so as the steps shrink, the trend takes in ever
// more of them. Floating point only chooses the prices; paths are costed in integers.

const (
	// highestPrice, in phrases, keeps what is paid within 32 bits.
	highestPrice = 64
	// mostSurplus keeps a supply that many versions take at once from crushing its price.
	mostSurplus = 64
	// tiny keeps means from becoming denormal numbers, which are slow.
	tiny = 1e-20

	// A trend lags, so a price would swing about its best value. It is damped by a look ahead, to
	// where the trend would be after so many more paths like the last.
	lookAhead  = 1.5
	meanMemory = 12 // A mean price remembers about one in this many of all steps.

	// In a collection many sets of prices are equally good, and most supplies belong to constraints that add little. So
	// a trend is lowered by a burden for each supply beyond the first few, which moves the prices to the constraints
	// with fewest supplies, and makes evaluations several times as quick. That costs some bound, so the burden shrinks
	// with the gap. It is also limited for each supply, for each constraint, and in what it may cost in all.
	mostPerSupply = 0.00015
	mostBurden    = 0.5
	freeSupplies  = 8
	// An evaluation leaves out a price that is below so many times its burden, and below the slight price.
	slightBurdens = 10

	// A constraint is dropped once its price has been zero for so many steps, and its mean is low.
	leastIdleSteps = 8
	idlePart       = 50
	lowMean        = 0.002
)

type price struct {
	now, mean, trend float32
	burdened         float32 // This many of its supplies carry a burden.
	born             int32   // It was added at this step.
	idle             int32   // It has been zero for this many steps.
}

// stride says how a step moves prices and shares. A weight is that of the newest value in a mean.
type stride struct {
	// A step is in proportion to the price plus the low one, up to a price of one phrase.
	size, lowPrice          float32
	trendWeight, meanWeight float32
	burden                  float32 // This is the burden on each supply.
}

// ascent returns the stride after the given number of steps.
func ascent(steps int32, burden float64) stride {
	age := float64(steps)
	return stride{
		size:        float32(tune.FirstStep / (1 + age/tune.HalvingSteps)),
		lowPrice:    float32(tune.LowPrice),
		trendWeight: float32(1 / (4 + 2*math.Sqrt(age))),
		meanWeight:  float32(1 / (2 + age/meanMemory)),
		burden:      float32(burden),
	}
}

// move takes the path's demands less its supplies, and returns what is now paid.
func (p *price) move(violation, step int32, by *stride) int32 {
	latest := float32(max(violation, -mostSurplus)) - min(by.burden*p.burdened, mostBurden) + tiny
	p.trend += (latest - p.trend) * max(by.trendWeight, 1/float32(2+step-p.born))
	direction := p.trend + (latest-p.trend)*lookAhead*by.trendWeight
	p.now = min(max(p.now+direction*by.size*(by.lowPrice+min(p.mean, 1)), 0), highestPrice)
	p.mean += (p.now + tiny - p.mean) * by.meanWeight
	paid := int32(p.now * paths.Unit)
	p.idle = (p.idle + 1) * flat.Count(paid == 0)
	return paid
}

// evaluated returns the price that an evaluation uses.
func (p *price) evaluated(by *stride, slight float32) float32 {
	if p.mean < min(slightBurdens*by.burden*p.burdened, slight) {
		return 0
	}
	return p.mean
}

func (p *price) spent(step int32) bool {
	return p.born != lasting && p.idle > leastIdleSteps+step/idlePart && p.mean < lowMean
}
