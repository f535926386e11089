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
	leastSum = 1e-200
	lowSum   = 1
	highSum  = 1e220
	rescale  = 0x1p500

	// widestSpan is the most links that a phrase may cover. Each takes time, so more would be of no use.
	widestSpan = math.MaxUint16

	workPerLink  = 15
	workPerStart = 1
)

type link struct {
	// Its copy's visits, and the one for the end itself if a phrase has an explicit symbol.
	firstVisit, endVisit int32
	width                int32   // how many links back a phrase that ends here or later can start
	weight               float32 // of an end
}

type rescaling struct {
	link   int32 // after which it was done
	factor float64
}

// chain is a section of the text, between two seams. Its links are numbered from the first of those.
type chain struct {
	places []place
	links  []link
	spans  []uint16 // by visit: how many links back a phrase that needs only that node can start
	// marks has, by link, the visits of the end itself. It is nil if those are the copy's.
	marks   []visits
	in, out []float32 // the tree's

	// By link: the weight of all chains up to it. The way back uses that up, and leaves the odds of an end.
	sums       []float64
	rescalings []rescaling
	chances    []chance // of the links from firstOpen on, while phrases from them are handed back
	firstOpen  int32
	scratch    []float64
	opened     []float64 // by start: the weight of the visits that allow it first; zero between phrases
}

type visits struct{ from, to int32 }

// chance has both probabilities, since either may be too near 1 to give the other.
type chance struct{ end, noEnd float64 }

func (c *chain) earliest(at int32) int32 { return at - c.links[at].width }

// odds and endChance hold once backward has run.
func (c *chain) odds(at int) float64 { return c.sums[at] }

func (c *chain) endChance(at int) float64 { return c.sums[at] / (1 + c.sums[at]) }

// allocate adds what only the sums need.
func (c *chain) allocate() {
	widest := int32(0)
	for _, l := range c.links[1:] {
		widest = max(widest, l.width)
	}
	c.sums = make([]float64, len(c.links))
	c.chances = make([]chance, 2*(widest+1))
	c.scratch = make([]float64, widest+1)
	c.opened = make([]float64, widest+1)
}

// sumStarts takes the links that a phrase can span up to one, and at least the link before it. For each,
// and last for the link itself, it returns the sum of the forward sums from there to before the link.
func (c *chain) sumStarts(at int32, span uint16) []float64 {
	sums := c.sums[at-int32(max(span, 1)) : at]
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

func (c *chain) readAhead(from int32) {
	readAhead(c.spans, c.links, nil, from)
	readAhead(c.out, c.links, c.marks, from)
}

// forward returns false if it was stopped, as backward does. Inside runs, one section can take a second.
func (c *chain) forward(working pace.Func) (going bool) {
	work := 0
	c.sums[0] = rescale
	c.rescalings = c.rescalings[:0]
	for at := int32(1); int(at) < len(c.links); at++ {
		if at%linksAhead == 1 {
			c.readAhead(at)
		}
		l := &c.links[at]
		spans := c.spans[l.firstVisit:l.endVisit]
		out := c.out[l.firstVisit:l.endVisit]
		from := c.sumStarts(at, spans[0])
		total := illegal * from[0]
		width := len(from) - 1
		for i, span := range spans {
			total += float64(out[i]) * from[width-int(span)]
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
		if !working.NowAndThen(&work) {
			return false
		}
	}
	return working(work)
}

func (c *chain) rescaleAfter(at int32) {
	factor := 1 / rescale
	if c.sums[at] <= highSum {
		for _, sum := range c.sums[c.earliest(at) : at+1] {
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
	sums := c.sums[c.earliest(by.link) : by.link+1]
	for i := range sums {
		// One that was raised to leastSum has no way back.
		sums[i] = atMost(atLeast(sums[i]*by.factor, leastSum), highSum*largest)
	}
}

// backward gives the odds, and moves in towards its new value.
func (c *chain) backward(by stride, working pace.Func) {
	work := 0
	last := int32(len(c.links) - 1)
	undo := len(c.rescalings) - 1
	c.firstOpen = last
	c.chances[0] = chance{end: 1}
	for at := last; at > 0; at-- {
		if undo >= 0 && c.rescalings[undo].link == at {
			c.scale(c.rescalings[undo])
			undo--
		}
		if at%linksAhead == 0 {
			c.readAhead(at - linksAhead + 1)
			readAhead(c.in, c.links, c.marks, at-linksAhead+1)
		}
		if c.earliest(at) < c.firstOpen {
			c.openEarlierLinks(at)
		}
		work += 2 * (workPerLink + workPerStart*c.handBack(at, by))
		if !working.NowAndThen(&work) {
			return
		}
	}
	working(work)
}

// openEarlierLinks drops the chances of the links after one.
func (c *chain) openEarlierLinks(at int32) {
	open := c.chances[:at-c.firstOpen+1]
	room := len(c.chances) - len(open)
	copy(c.chances[room:], open)
	clear(c.chances[:room])
	c.firstOpen -= int32(room)
}

// handBack divides the chance of an end among the starts of its phrase, and returns their number.
func (c *chain) handBack(at int32, by stride) int {
	l := &c.links[at]
	own := c.chances[at-c.firstOpen]
	spans := c.spans[l.firstVisit:l.endVisit]
	in := c.in[l.firstVisit:l.endVisit]
	out := c.out[l.firstVisit:l.endVisit]
	from := c.sumStarts(at, spans[0])
	total := illegal * from[0]
	width := len(from) - 1
	opened := c.opened[:len(from)]
	for i, span := range spans {
		total += float64(out[i]) * from[width-int(span)]
		opened[width-int(span)] += float64(out[i])
	}
	c.sums[at] = own.end / (own.noEnd + smallest)
	odds := atMost(c.sums[at], mostOdds)
	scale := atMost(odds/total, largest/from[0])
	for i, span := range spans {
		in[i] = blend(in[i], scale*from[width-int(span)], by)
	}
	if c.marks != nil {
		in := c.in[c.marks[at].from:c.marks[at].to]
		value := blend(in[0], atMost(odds/c.markWeight(at), largest), by)
		for i := range in {
			in[i] = value
		}
	}
	first := at - int32(width)
	sums := c.sums[first:at]
	chances := c.chances[first-c.firstOpen:][:len(sums)]
	perWeight := own.end / total
	weight := illegal
	covering := 0.0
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

// stride is how far a message moves, in parts of wholeStride.
type stride int64

const (
	strideBits  = 6
	wholeStride = 1 << 6
)

// blend is about a weighted geometric mean: it reads the numbers' bits as their logarithms.
func blend(old float32, fresh float64, by stride) float32 {
	from := int64(math.Float32bits(old))
	to := int64(math.Float32bits(float32(fresh + smallest)))
	return math.Float32frombits(uint32(from + (to-from)*int64(by)>>strideBits))
}
