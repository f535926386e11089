package belief

import (
	"math"

	"github.com/lzend/lzend/internal/search/pace"
)

// The sum over the chain of phrases, by the forward-backward algorithm. A link is a position that
// may be an end, and link 0 is the start of the text. A phrase weighs its end's weight, times the
// sum of out over the visits whose node is deep enough for its copy.

const (
	// illegal is the weight of a phrase without a source. It keeps the chain from breaking, and must
	// be far below that of the few legal phrases which could replace it.
	illegal = 1e-28
	// mostOdds stands for the ways round an end that dropped places would have given. Without it, sure
	// ends freeze their sources for good, which costs a percent of the phrases on DNA.
	mostOdds = 4e6
	// Forward sums fall with each phrase. Those that are still needed are rescaled when all are below
	// lowSum or one is above highSum. Only that of a dead end reaches leastSum.
	leastSum, lowSum, highSum = 1e-200, 1, 1e220
	rescale                   = 0x1p500

	workPerLink, workPerStart = 15, 1
)

type link struct {
	// Its copy's visits, and the one for the end itself if a phrase has an explicit symbol.
	firstVisit, endVisit int32
	earliest             int32   // the first link at which a phrase that ends here or later can start
	weight               float32 // of an end
}

type rescaling struct {
	link   int32 // after which it was done
	factor float64
}

type chain struct {
	links  []link
	starts []int32 // by visit: the first link at which a phrase that needs only that node can start
	// marks has, by link, the visits of the end itself. It is nil if those are the copy's.
	marks   []visits
	in, out []float32 // the tree's

	sums       []float64 // by link: the weight of all chains up to it
	rescalings []rescaling
	chances    []chance
	scratch    []float64
	opened     []float64 // by start: the weight of the visits that allow it first; zero between phrases
}

type visits struct{ from, to int32 }

// chance has both probabilities, since either may be too near 1 to give the other.
type chance struct{ end, noEnd float64 }

func (c chance) odds() float64 { return c.end / (c.noEnd + smallest) }

// sumStarts returns, for each link from first to last, the sum of the forward sums from it to before last.
func (c *chain) sumStarts(first, last int32) []float64 {
	sums := c.sums[first:last]
	from := c.scratch[:len(sums)+1]
	total := 0.0
	from[len(sums)] = 0
	for i := len(sums) - 1; i >= 0; i-- {
		total += sums[i]
		from[i] = total
	}
	return from
}

func (c *chain) markWeight(at int32) (weight float64) {
	for _, out := range c.out[c.marks[at].from:c.marks[at].to] {
		weight += float64(out)
	}
	return weight
}

// forward returns false if it was stopped.
func (c *chain) forward(working pace.Func) bool {
	c.sums[0], c.rescalings = rescale, c.rescalings[:0]
	work := 0
	for at := int32(1); int(at) < len(c.links); at++ {
		l := &c.links[at]
		starts, out := c.starts[l.firstVisit:l.endVisit], c.out[l.firstVisit:l.endVisit]
		first := min(starts[0], at-1)
		from := c.sumStarts(first, at)
		total := illegal * from[0]
		for i, start := range starts {
			total += float64(out[i]) * from[start-first]
		}
		if c.marks != nil {
			total *= c.markWeight(at)
		}
		total = atLeast(total*float64(l.weight), leastSum)
		c.sums[at] = total
		if total > highSum || from[0] < lowSum {
			c.rescaleAfter(at)
		}
		work += workPerLink + workPerStart*len(from)
		if at%pace.Batch == 0 {
			if !working(work) {
				return false
			}
			work = 0
		}
	}
	return working(work)
}

func (c *chain) rescaleAfter(at int32) {
	factor := 1 / rescale
	if c.sums[at] <= highSum {
		for _, sum := range c.sums[c.links[at].earliest : at+1] {
			if sum >= lowSum {
				return
			}
		}
		factor = rescale
	}
	c.scale(rescaling{at, factor})
	c.rescalings = append(c.rescalings, rescaling{at, 1 / factor})
}

func (c *chain) scale(by rescaling) {
	sums := c.sums[c.links[by.link].earliest : by.link+1]
	for i := range sums {
		sums[i] = atMost(atLeast(sums[i]*by.factor, leastSum), highSum*largest) // one that was raised to leastSum has no way back
	}
}

// backward gives the chances, and in: its geometric mean with the old value if damped is set.
func (c *chain) backward(damped bool, working pace.Func) bool {
	clear(c.chances)
	last, undo, work := int32(len(c.links)-1), len(c.rescalings)-1, 0
	c.chances[last].end = 1
	for at := last; at > 0; at-- {
		if undo >= 0 && c.rescalings[undo].link == at {
			c.scale(c.rescalings[undo])
			undo--
		}
		work += 2 * (workPerLink + workPerStart*c.handBack(at, damped))
		if at%pace.Batch == 0 {
			if !working(work) {
				return false
			}
			work = 0
		}
	}
	return working(work)
}

// handBack divides the chance of an end among the starts of its phrase, and returns their number.
func (c *chain) handBack(at int32, damped bool) int {
	l, own := &c.links[at], c.chances[at]
	starts, in, out := c.starts[l.firstVisit:l.endVisit], c.in[l.firstVisit:l.endVisit], c.out[l.firstVisit:l.endVisit]
	first := min(starts[0], at-1)
	from := c.sumStarts(first, at)
	total, opened := illegal*from[0], c.opened[:len(from)]
	for i, start := range starts {
		total += float64(out[i]) * from[start-first]
		opened[start-first] += float64(out[i])
	}
	odds := atMost(own.odds(), mostOdds)
	scale := atMost(odds/total, largest/from[0])
	for i, start := range starts {
		in[i] = blend(in[i], scale*from[start-first], damped)
	}
	if c.marks != nil {
		in := c.in[c.marks[at].from:c.marks[at].to]
		value := blend(in[0], atMost(odds/c.markWeight(at), largest), damped)
		for i := range in {
			in[i] = value
		}
	}
	sums := c.sums[first:at]
	chances := c.chances[first:at][:len(sums)]
	perWeight, weight, covering := own.end/total, illegal, 0.0
	for i, sum := range sums {
		weight += opened[i]
		opened[i] = 0
		portion := sum * weight * perWeight
		chances[i].end += portion
		chances[i].noEnd += covering
		covering += portion
	}
	opened[len(sums)] = 0
	return len(sums)
}

func blend(old float32, fresh float64, damped bool) float32 {
	if damped {
		fresh = math.Sqrt(float64(old) * fresh)
	}
	return float32(fresh + smallest)
}
