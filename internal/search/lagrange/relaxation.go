package lagrange

import (
	"math"
	"slices"
	"time"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/search/pace"
	"github.com/lzend/lzend/internal/search/paths"
	"github.com/lzend/lzend/internal/search/tune"
)

// The Lagrangian relaxation. A parsing is a path from 0 to n. Each range constraint gets a price (its
// Lagrange multiplier) of at least zero, paid by its demand and earned by each supply. A legal parsing
// pays no more than it earns, so whatever the prices are, the cheapest path costs no more than the optimum.

const (
	// A round lays the constraints out anew, and makes some steps. The first rounds are short, since
	// much is new, and late ones twice as long, since little is.
	roundSteps       = 16
	separateEvery    = 8
	firstRoundSteps  = 4
	shortRoundsUntil = 32
	longRoundsFrom   = 256
)

// Relaxation lets the steps and the search for constraints take turns on one pool.
type Relaxation struct {
	stepper
	pacing
	separator separator

	burden         float64 // It lies on each supply; see price.go.
	slightPrice    float32
	tried          int // A trial takes so many supplies of a constraint.
	meter          *pace.Meter
	nextSeparation int64 // The next search for constraints is due at this much work.
	// Once a trial has not been confirmed, the steps get as much work as that took before another may be.
	nextConfirmation int64
}

// New starts from the greedy path, with no constraints yet.
func New(x *index.Index, resources Resources) *Relaxation {
	r := &Relaxation{
		meter: &pace.Meter{Team: resources.Team}, slightPrice: float32(tune.SlightPrice), tried: firstTried,
	}
	counting := Resources{Team: r.meter, Memory: resources.Memory}
	r.stepper = stepper{pool: &pool{}, index: x, resources: counting, workspaces: make([]workspace, resources.Size())}
	r.recentEnds.Reset(x.N)
	r.separator = separator{pool: r.pool, index: x, resources: counting, marks: x.NewMarks(), room: r.room}
	if tune.Tail {
		r.separator.tail = x.Longest(x.N) - x.Explicit
	}
	r.windows = paths.AllWindows(x)
	for e := x.N; e > 0; e -= x.Longest(e) {
		r.path = append(r.path, e)
		r.addWindow(x, e)
	}
	slices.Reverse(r.path)
	return r
}

// Bytes is about how much memory it holds.
func (r *Relaxation) Bytes() int64 { return r.bytes(r.index.Explicit) + r.layoutBytes() }

// SetMemory changes about how many bytes the relaxation may hold. It never shrinks, but stops growing.
func (r *Relaxation) SetMemory(bytes int64) {
	r.resources.Memory = max(1, bytes)
	r.separator.resources.Memory = r.resources.Memory
}

// room is the bytes by which the pool may still grow.
func (r *Relaxation) room() int64 {
	limit := r.resources.Memory
	if limit == 0 {
		return math.MaxInt64
	}
	return limit - limit/evaluationPart - r.Bytes()
}

// Shares lists the part of recent paths that had an end at each position, unless that is nearly zero.
// They estimate the optimum of the linear program, as in the volume algorithm.
func (r *Relaxation) Shares() []paths.Share { return r.latestShares() }

// SetDoubt takes the gap as a part of the phrases. The larger that is, the heavier is the burden on supplies,
// and the fewer a new constraint may have.
func (r *Relaxation) SetDoubt(part float64) {
	r.separator.doubt = part
	pricedSupplies := 1.0
	for i := range r.prices {
		pricedSupplies += float64(r.prices[i].mean * r.prices[i].burdened)
	}
	// The bound loses about the burden for each unit of price on each supply.
	affordable := tune.BurdenLoss * part * float64(len(r.path)) / pricedSupplies
	r.burden = min(tune.Burden*part, affordable, mostPerSupply)
}

func (r *Relaxation) stride() stride { return ascent(r.steps, r.burden) }

// Steps counts the steps so far.
func (r *Relaxation) Steps() int { return int(r.steps) }

// Work adds up what has been reported.
func (r *Relaxation) Work() int64 { return r.meter.Work() }

// Seed finds the first constraints, unless there have been steps. It returns false if it was stopped.
func (r *Relaxation) Seed() bool {
	return !tune.Seeding || r.steps > 0 || len(r.path) < leastSeededPhrases || r.separator.seed(r.path)
}

// Ascend makes a round of steps, smaller than those of the round before. It returns false if it was
// stopped, and the relaxation is then of no more use.
func (r *Relaxation) Ascend() bool {
	move := r.stride()
	if !r.layOut() {
		return false
	}
	steps := roundSteps
	every := separateEvery
	if r.steps < shortRoundsUntil {
		steps = firstRoundSteps
		every = firstRoundSteps
	}
	if r.steps >= longRoundsFrom {
		steps *= 2
	}
	for i := 1; i <= steps; i++ {
		if !r.step(move) {
			return false
		}
		if i%every != 0 || r.Work() < r.nextSeparation && every == separateEvery {
			continue
		}
		before := r.Work()
		if !r.separator.separate(&r.trail) {
			return false
		}
		// Where strings occur very often, the search for constraints is slow. So it gets at most two thirds of the
		// work.
		r.nextSeparation = r.Work() + (r.Work()-before)/2
	}
	return true
}

// AscendUntil spends the last of a time limit on steps alone, since new constraints would get no price.
func (r *Relaxation) AscendUntil(deadline time.Time) bool {
	going := time.Now().After(deadline) || r.layOut()
	for going && time.Now().Before(deadline) {
		going = r.step(r.stride())
	}
	return going
}
