package belief

import (
	"math"

	"github.com/lzend/lzend/internal/search/tune"
)

// This file has the cooling schedule. A short run starts warm and stays so, reinforces little and early, and takes long
// strides. A long one can afford to freeze.

// cooling describes the schedule of a long run.
type cooling struct {
	firstBeta, lastBeta float64
	// A place is dropped once its chance has stayed below this, over the square of the run's sweeps.
	// Some come back from far below, but each one that is kept takes time.
	dropping float64
}

var (
	unguided = cooling{firstBeta: tune.FirstBeta, lastBeta: tune.LastBeta, dropping: 6}
	// A guided run has less to find out and fewer places, so it gains by being colder and keeping them.
	guided = cooling{firstBeta: 20, lastBeta: 24, dropping: 1.5}
)

const (
	// longRun is the sweeps from which a run is long. Shorter ones lie between that and one of a single sweep.
	longRun    = 96
	singleBeta = 7.5
	// A run's last beta reaches that of a long one so much sooner than its first.
	lastBetaLead = 1.3
	// An end's weight is multiplied by its odds to a power, which rises late and steeply to the last
	// value. Prose freezes too soon, so the power is lowered by up to thawing where many ends are sure.
	// DNA has few sure ends, and the same would cost it half a percent.
	lastPower = 0.9
	steepness = 5
	thawing   = 0.17
	// A message goes this part of the way to its new value. Further, it swings in a long run.
	firstStride = 0.85
	longStride  = 0.5
	// With explicit symbols an end and its copy have separate messages, which do not swing against each other. A short
	// run then gains by whole strides, and by less reinforcement.
	firstStrideApart = 1
	// mostDropped is the highest chance that a short run drops.
	mostDropped = 0.005
)

// climate is what holds during one sweep.
type climate struct {
	beta, power float64
	stride      stride
	least       float32 // the chance below which a place can go
}

// climateAt takes how much of a run is done, the part of it that one sweep stands for, and the part of the ends that
// is sure.
func (p *propagation) climateAt(done, advance, frozen float64) climate {
	long := unguided
	if p.Guided {
		long = guided
	}
	length := min(1, -math.Log(advance)/math.Log(longRun))
	first := between(singleBeta, long.firstBeta, length)
	last := between(singleBeta, long.lastBeta, min(1, lastBetaLead*length))
	reinforcement := length
	shortStride := firstStride
	if p.index.Explicit > 0 {
		reinforcement *= length
		shortStride = firstStrideApart
	}
	return climate{
		beta:   between(first, last, done),
		power:  reinforcement * (lastPower*math.Pow(done, steepness*length) - thawing*frozen*frozen*(1-done)),
		stride: stride(wholeStride * between(shortStride, longStride, length*length)),
		least:  float32(min(long.dropping*advance*advance, mostDropped)),
	}
}

func between(from, to, part float64) float64 { return from + (to-from)*part }
