// Package belief finds parsings by belief propagation. A parsing is where two structures meet: the
// chain of phrases that tile the text (chain.go), and the tree of sources (tree.go). Each alone can be
// summed over exactly. They take turns, and tell each other the odds of each phrase, as the two halves
// of a turbo decoder do. graph.go and build.go join them.
//
// An end weighs exp(-beta), so small parsings count most. As a run goes on, beta rises, and each end's
// weight is reinforced by its own odds (cooling.go). At any time a parsing can be read off (read.go).
package belief

import (
	"math"
	"time"

	"github.com/lzend/lzend/internal/base/flat"
	"github.com/lzend/lzend/internal/base/noise"
	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/index/growing"
	"github.com/lzend/lzend/internal/search/pace"
)

const (
	// jitter, as a part of an end's cost, breaks ties. Four times as much costs phrases.
	jitter = 0.005

	mostReinforcement = 12 // as a logarithm
	// A place's highest chance so far is multiplied by this in each sweep.
	fading = 0.6
	// Building the graph anew costs some sweeps, so it waits until one place in droppedPart can go.
	droppedPart    = 3
	sweepsPerBuild = 3
	// Once fewer than one end in doubtfulPart is in doubt, the likely ends are tried as a parsing every few sweeps.
	doubtfulPart  = 20
	roundingEvery = 4

	// speedUp is about how much longer a sweep takes than the mean of those after it, which have fewer places.
	speedUp = 1.15
	// The time of this many readings is kept back, since a parsing that comes late is lost.
	readingsKeptBack = 1.5
	// Once a run is stretched to its deadline it gets this multiple of the leeway, since its sweeps get quicker.
	stretchedLeeway = 2

	workPerWeight = 10
)

// Bytes is about the most that a run holds for each place, in most texts.
func Bytes(x *index.Index) int { return 190 + 125*int(x.Explicit) }

// Place is a position that may be an end.
type Place struct {
	Position int32
	// Leaning is added to the logarithm of its weight. A little, towards a good parsing, keeps a copy
	// and its source from swinging against each other.
	Leaning float32
}

// Run describes one run.
type Run struct {
	Sweeps int
	Seed   uint64
	Guided bool  // the leanings are precise
	Memory int64 // bytes; 0 for no limit
	// Deadline, unless zero, is when the run should end. It makes fewer sweeps if it must. If Leeway times as many
	// sweeps would reach the deadline, it makes more, and uses all the time.
	Deadline time.Time
	Leeway   float64
	// Early, unless nil, is given each better parsing. One is then also read after 1, 4, 16 and so on sweeps.
	Early func(ends []int32)
}

type propagation struct {
	*graph
	Run
	climate
	index     *index.Index
	team      pace.Team
	sweeps    int
	stretched bool // to the deadline
	best      []int32

	readingTime time.Duration // of the latest
}

// tally counts the places after a sweep.
type tally struct {
	expected                 float64 // ends
	sure, doubtful, unlikely int32
}

// Outcome is what became of a run.
type Outcome struct {
	Ends   []int32 // of the smallest legal parsing that it met; nil if there was none
	Sweeps int
	// Excess is above 1 if the run was not made, since it would need so many times its memory.
	Excess float64
}

// Propagate takes places in rising order, the last at the text's end.
func Propagate(x *index.Index, places []Place, run Run, team pace.Team) Outcome {
	first, excess := firstGraph(x, places, run, surelyMarked, team)
	if first == nil {
		return Outcome{Excess: excess}
	}
	p := &propagation{Run: run, index: x, team: team, graph: first}
	p.cool()
	return Outcome{Ends: p.best, Sweeps: p.sweeps}
}

func (p *propagation) cool() {
	p.climate = p.climateAt(0, 1/float64(p.Sweeps), 0)
	p.stride = wholeStride // there are no old messages
	count := p.weigh()
	done := 0.0
	nextEarly := 1
	for p.sweeps = 1; ; p.sweeps++ {
		began := time.Now()
		if !p.sumChains() || !p.sumBack(p.team) {
			return
		}
		advance := p.advance(done, 3*time.Since(began)/2)
		done += advance
		summedBeta := p.beta // a deadline may change the climate at a stroke
		p.climate = p.climateAt(min(1, done), advance, float64(count.sure)/max(1, count.expected))
		count = p.weigh()
		last := done+advance/2 > 1 || count.doubtful == 0
		if last && count.doubtful < count.sure ||
			p.sweeps%roundingEvery == 0 && count.doubtful*doubtfulPart < count.sure {
			p.keep(p.rounded())
		}
		if last || p.sweeps == nextEarly && p.Early != nil && 2*done < 1 {
			p.readOff(summedBeta)
			nextEarly *= 4
		}
		if last || !p.prune(count, (1-done)/advance) || !p.sumForth(p.team) {
			return
		}
	}
}

func (p *propagation) sumChains() bool {
	return p.team.Each(len(p.chains), func(worker, i int) int {
		if working := p.team.Inside(worker); p.chains[i].forward(working) {
			p.chains[i].backward(p.stride, working)
		}
		return 0
	})
}

func (p *propagation) readOff(beta float64) {
	began := time.Now()
	p.keep(p.read(p.index, beta, p.team))
	p.readingTime = time.Since(began)
}

// keep records a parsing if it is the best so far. It ignores nil.
func (p *propagation) keep(ends []int32) {
	if ends == nil || p.best != nil && len(p.best) <= len(ends) {
		return
	}
	p.best = ends
	if p.Early != nil {
		p.Early(ends)
	}
}

// rounded takes the likely ends as they are. Unlike reading, it sees sources that lie just before their copies.
func (p *propagation) rounded() (ends []int32) {
	for _, c := range p.chains {
		for at := 1; at < len(c.places); at++ {
			if c.odds(at) > 1 {
				ends = append(ends, c.places[at].Position)
			}
		}
	}
	ends, work := growing.RepairCounted(p.index, ends)
	p.team.Pace(work)
	return ends
}

// advance is the part of the run that the last sweep stands for. Time for a reading is kept back.
func (p *propagation) advance(done float64, sweepTime time.Duration) float64 {
	planned := 1 / float64(p.Sweeps)
	if p.Deadline.IsZero() {
		return planned
	}
	laterSweep := float64(sweepTime+1) / speedUp
	keptBack := max(laterSweep, readingsKeptBack*float64(p.readingTime))
	affordable := max(0, math.Floor((float64(time.Until(p.Deadline))-keptBack)/laterSweep))
	fitted := (1 - done) / (1 + affordable)
	leeway := p.Leeway
	if p.stretched {
		leeway *= stretchedLeeway
	}
	p.stretched = fitted < planned && fitted*leeway > planned
	if p.stretched || fitted > planned {
		return fitted
	}
	return planned
}

// weigh sets each end's weight.
func (p *propagation) weigh() (count tally) {
	counts := make([]tally, len(p.chains))
	p.team.Each(len(p.chains), func(_, i int) int { // the next pass notices a stop
		counts[i] = p.weighChain(p.chains[i])
		return workPerWeight * len(p.chains[i].links)
	})
	for _, part := range counts {
		count.expected += part.expected
		count.sure += part.sure
		count.doubtful += part.doubtful
		count.unlikely += part.unlikely
	}
	return count
}

func (p *propagation) weighChain(c *chain) (count tally) {
	for at := 1; at < len(c.links); at++ {
		place := &c.places[at]
		now := c.endChance(at)
		reinforcement := atLeast(atMost(p.power*roughLog(c.odds(at)), mostReinforcement), -mostReinforcement)
		cost := p.beta * (1 + jitter*float64(2*noise.At(place.Position, p.Seed)-1))
		c.links[at].weight = roughExp(reinforcement + float64(place.Leaning) - cost)
		place.chance = float32(atLeast(now, float64(place.chance*fading)))
		count.expected += now
		count.sure += flat.Count(now >= 0.9)
		count.doubtful += flat.Count(now > 0.1) & flat.Count(now < 0.9)
		count.unlikely += flat.Count(place.chance < p.least)
	}
	return count
}

// prune drops the unlikely places if that pays, and leaves the graph as sumBack does.
func (p *propagation) prune(count tally, sweepsLeft float64) (going bool) {
	dropped := float64(count.unlikely)
	all := float64(len(p.places))
	if dropped*droppedPart <= all || dropped*sweepsLeft <= sweepsPerBuild*(all-dropped) {
		return true
	}
	p.graph = p.without(p.index, p.least, p.team)
	return p.graph != nil && p.sumBack(p.team)
}

// roughLog and roughExp read a number's bits as its logarithm. They are off by up to 0.06, which
// is less than the jitter, and take a tenth of the time.
func roughLog(value float64) float64 {
	return float64(int64(math.Float64bits(value))-1023<<52) * (math.Ln2 / (1 << 52))
}

func roughExp(value float64) float32 {
	return math.Float32frombits(uint32(int32(value*((1<<23)/math.Ln2)) + 127<<23))
}
