package bounds

import (
	"math"

	"github.com/lzend/lzend/internal/index"
	"github.com/lzend/lzend/internal/suffixtree"
)

// The Lagrangian lower bound. A parsing is a path from 0 to n. For a node v and one of its
// positions p, a constraint says: if the copy that ends at p is as long as v's shortest string,
// then an earlier position of v is an end. Without explicit symbols, that end may be required to
// close a phrase shorter than v's strings, because the first end in v does. This makes the
// relaxation almost exact on natural text.
//
// Each constraint gets a price of at least zero, paid by the phrase that needs the source and
// earned by each end that could be one. A legal parsing pays no more than it earns, so the
// cheapest path is a lower bound whatever the prices are. Averaged subgradients move them.

const (
	// Only the first occurrences of a node are constrained: later ones nearly always have a source.
	mostOccurrences = 128
	linksPerSymbol  = 16
	mostLinks       = 6 << 20

	// With mostOccurrences, this keeps the sum of a node's prices within 32 bits.
	highestPrice = 16 * unit

	trendScale  = 12 // fractional bits of a trend
	trendMemory = 3  // a trend averages about 2^3 subgradients
	workPerLink = 4
)

// link ties a position to a node above it.
type link struct {
	account  int32
	shortest int32
	price    int32
	trend    int32
}

type account struct {
	later  int32 // the prices at the positions to the right
	supply int32 // the ends of the last path, at the positions to the left, that are sources
}

// Lagrangian holds prices and the last cheapest path.
type Lagrangian struct {
	index    *index.Index
	pace     Pace
	links    []link  // by position, the deepest node first
	from     []int32 // by position: its first link
	accounts []account

	baseCosts []int64 // by end: the cost of a phrase of one symbol
	surcharge []int32 // by link: what a copy pays more from the node's shortest length on
	starts    []int32 // by end: where its cheapest phrase starts
	lengths   []int32 // by end: the length of the path's phrase, or 0
	shares    []float32
	window    windowMin
	work      int
	proven    int64
}

// NewLagrangian returns nil if pace stops it.
func NewLagrangian(x *index.Index, pace Pace) *Lagrangian {
	occurrences, links := occurrencesWithinBudget(x)
	l := &Lagrangian{
		index: x, pace: pace, links: make([]link, 0, links), surcharge: make([]int32, links),
		from: make([]int32, x.N+2), baseCosts: make([]int64, x.N+1), starts: make([]int32, x.N+1),
		lengths: make([]int32, x.N+2), shares: make([]float32, x.N+1),
		work: workPerLink * (2 + links/max(1, int(x.N))),
	}
	type tally struct{ account, seen int32 }
	tallies := make([]tally, len(x.Nodes))
	for p := int32(1); p <= x.N; p++ {
		for v := x.Above[p]; v != suffixtree.Root && tallies[v].seen < occurrences; v = x.Nodes[v].Parent {
			if x.Shortest(v) < x.ShortestCopy() {
				break
			}
			if tallies[v].seen++; tallies[v].seen == 1 {
				tallies[v].account, l.accounts = int32(len(l.accounts)), append(l.accounts, account{})
			}
			l.links = append(l.links, link{account: tallies[v].account, shortest: x.Shortest(v)})
		}
		l.from[p+1] = int32(len(l.links))
		if !pace.due(p, x.N, l.work) {
			return nil
		}
	}
	return l
}

func occurrencesWithinBudget(x *index.Index) (occurrences int32, links int) {
	var nodesOfSize [mostOccurrences + 1]int
	for v := int32(1); int(v) < len(x.Nodes); v++ {
		nodesOfSize[min(len(x.Ends(v)), mostOccurrences)]++
	}
	budget := min(mostLinks, linksPerSymbol*int(x.N))
	for larger := len(x.Nodes) - 1; occurrences < mostOccurrences; larger -= nodesOfSize[occurrences] {
		if occurrences >= 2 && links+larger > budget {
			break
		}
		occurrences++
		links += larger
	}
	return occurrences, links
}

// Bound is the best lower bound proven so far.
func (l *Lagrangian) Bound() int { return int((l.proven + unit - 1) / unit) }

// Shares estimates the fractional optimum: by position, how often recent paths had an end there.
// It changes with the next step.
func (l *Lagrangian) Shares() []float32 { return l.shares }

// Ascend moves the prices by steps that shrink from first to last, in phrases, and tells of each
// better Bound. It returns false if it was stopped.
func (l *Lagrangian) Ascend(steps int, first, last float64, improved func(bound int)) bool {
	for i := range steps {
		cost, finished := l.step(first*math.Pow(last/first, float64(i)/float64(steps)), 0, max(4, steps/6))
		if !finished {
			return false
		}
		before := l.Bound()
		if l.proven = max(l.proven, cost); l.Bound() > before {
			improved(l.Bound())
		}
	}
	return true
}

// step moves the prices and returns the cost of the cheapest path, a lower bound if pull is zero.
func (l *Lagrangian) step(size float64, pull float32, memory int) (cost int64, finished bool) {
	if !l.reprice(int64(size*unit), pull) {
		return 0, false
	}
	if cost, finished = l.cheapestPath(); finished {
		l.followPath(1 / float32(memory))
	}
	return cost, finished
}

// supplies reports whether the path's phrase that ends at a link's position serves as a source.
func (l *Lagrangian) supplies(length int32, c *link) bool {
	return length > 0 && (length < c.shortest || l.index.Explicit > 0)
}

// reprice goes from right to left, so that each end knows the new prices that it earns.
func (l *Lagrangian) reprice(size int64, pull float32) bool {
	x := l.index
	for p := x.N; p > 0; p-- {
		own, copied, longest := l.lengths[p], l.lengths[p+x.Explicit]-x.Explicit, x.Fresh[p]
		links, surcharge := l.links[l.from[p]:l.from[p+1]], l.surcharge[l.from[p]:l.from[p+1]]
		base := unit - int64(pull*(l.shares[p]-0.5)*unit)
		for k := range links {
			c := &links[k]
			a := &l.accounts[c.account]
			if l.supplies(own, c) {
				a.supply--
			}
			if c.shortest <= longest {
				violation := -a.supply
				if copied >= c.shortest {
					violation++
				}
				c.trend += (violation<<trendScale - c.trend) >> trendMemory
				c.price = int32(min(highestPrice, max(0, int64(c.price)+int64(c.trend)*size>>trendScale)))
			}
			base -= int64(a.later)
			surcharge[k] = c.price + a.later*(1-x.Explicit) // a long phrase forfeits what it earned
			a.later += c.price
		}
		l.baseCosts[p] = base
		if !l.pace.due(p, x.N, l.work) {
			return false
		}
	}
	return true
}

// cheapestPath relies on a phrase's cost never falling with its length.
func (l *Lagrangian) cheapestPath() (total int64, finished bool) {
	x := l.index
	l.window.reset(0)
	for e := int32(1); e <= x.N; e++ {
		p := e - x.Explicit
		cost, best := l.baseCosts[e], costAt{cost: math.MaxInt64}
		for k := l.from[p+1] - 1; k >= l.from[p] && l.links[k].shortest <= x.Fresh[p]; k-- {
			if l.surcharge[k] > 0 {
				best = cheaper(best, l.window.from(p-l.links[k].shortest+1), cost)
				cost += int64(l.surcharge[k])
			}
		}
		best = cheaper(best, l.window.from(e-x.Longest(e)), cost)
		total, l.starts[e] = best.cost, best.position
		l.window.push(e, total)
		if !l.pace.due(e, x.N, l.work) {
			return 0, false
		}
	}
	return total, true
}

func cheaper(best, start costAt, phrase int64) costAt {
	if start.cost += phrase; start.cost < best.cost {
		return start
	}
	return best
}

// followPath records the cheapest path's phrases, supplies and shares.
func (l *Lagrangian) followPath(weight float32) {
	clear(l.lengths)
	clear(l.accounts)
	for p, share := range l.shares {
		if l.shares[p] -= share * weight; share < 1e-9 { // denormal numbers are slow
			l.shares[p] = 0
		}
	}
	for e := l.index.N; e > 0; e = l.starts[e] {
		l.lengths[e] = e - l.starts[e]
		l.shares[e] += weight
		for k := l.from[e]; k < l.from[e+1]; k++ {
			if l.supplies(l.lengths[e], &l.links[k]) {
				l.accounts[l.links[k].account].supply++
			}
		}
	}
}
